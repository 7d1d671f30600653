import { testRule } from "../../support/rule-tester.js";

const TRIP = `interface Trip { city: string; nights?: number; lodging?: { breakfast?: boolean; floor?: number } } declare function book(trip: Trip): void;`;
const LIBRARY = {
  "node_modules/mailer/index.d.ts": `
    export interface Letter { to: string; subject?: string; priority?: number; delivery?: { attempts?: number } }
    export declare function send(letter: Letter): void;`,
};
const JSX = `declare global { namespace JSX { interface Element {} interface IntrinsicElements { img: { src?: string } } } } export {};`;

const misspelt = (code, rest = {}) => ({
  code: `${TRIP} ${code}`,
  errors: [{ messageId: "misspelt", at: "nigths", suggestions: { rename: [["nigths", "nights"]] } }],
  ...rest,
});

testRule("no-excess-properties", {
  silent: {
    "a fresh literal, which the compiler checks": `${TRIP} book({ city: "Oslo", nigths: 1 });`,
    "a literal that the compiler rejects for another reason": `${TRIP} const trip = { ctiy: "Oslo" }; book(trip);`,
    "a property that code reads": `${TRIP} const trip = { city: "Oslo", guide: "Ada" }; book(trip); export const { guide } = trip;`,
    "one that a method reads": `${TRIP} const trip = { city: "Oslo", rate: 2, price() { return this.rate; } }; book(trip); trip.price();`,
    "one that a method of a copy reads": `${TRIP} const base = { city: "Oslo", rate: 2 }; const trip = { ...base, price() { return this.rate; } }; book(trip); trip.price();`,
    "one that a callback reads from a list": `${TRIP} const trips = [{ city: "Oslo", rank: 1 }]; trips.sort((one, other) => one.rank - other.rank).forEach(book);`,
    "a lookup by any key": `${TRIP} const trip = { city: "Oslo", guide: "Ada" }; book(trip); export const get = (key: keyof typeof trip) => trip[key];`,
    "a second type that has it": `${TRIP} declare function greet(who: { guide: string }): void; const trip = { city: "Oslo", guide: "Ada" }; book(trip); greet(trip);`,
    "a place that takes anything": `${TRIP} const trip = { city: "Oslo", nigths: 1 }; book(trip); JSON.stringify(trip);`,
    "a generic function that keeps it": `${TRIP} declare function log<T>(value: T): T; const trip = { city: "Oslo", guide: "Ada" }; book(log(trip));`,
    "a value that is thrown": `${TRIP} const trip = { city: "Oslo", guide: "Ada" }; book(trip); throw trip;`,
    "a later overload": `
      declare function open(options: { path: string }): void;
      declare function open(options: { path: string; mode: number }): number;
      const options = { path: "a", mode: 1 };
      open(options);`,
    "a callee that serialises it": `${TRIP} function post(trip: Trip) { return JSON.stringify({ trip }); } const trip = { city: "Oslo", guide: "Ada" }; post(trip);`,
    "a type that other code serialises": `${TRIP} export class Log { trips: Trip[] = []; save() { return JSON.stringify(this.trips); } } const trip = { city: "Oslo", guide: "Ada" }; book(trip);`,
    "a callee that looks up any key": `${TRIP} function show(trip: Trip, key: string) { return trip[key as keyof Trip]; } const trip = { city: "Oslo", guide: "Ada" }; show(trip, "guide");`,
    "a literal that is asserted, which another rule looks into": `${TRIP} export const trip = { city: "Oslo", nigths: 1 } as Trip;`,
    "a read behind a cast": `${TRIP} export const guideOf = (trip: Trip) => (trip as any).guide; const trip = { city: "Oslo", guide: "Ada" }; book(trip);`,
    "a test with in": `${TRIP} export const isGuided = (trip: Trip) => "guide" in trip; const trip = { city: "Oslo", guide: "Ada" }; book(trip);`,
    "a subtype that a guard leads to": `${TRIP}
      interface Guided extends Trip { guide: string }
      declare function isGuided(trip: Trip): trip is Guided;
      export const guideOf = (trip: Trip) => (isGuided(trip) ? trip.guide : "");
      const trip = { city: "Oslo", guide: "Ada" };
      book(trip);`,
    "a cast": `${TRIP} const trip = { city: "Oslo", guide: "Ada" }; book(trip as Trip);`,
    "a signature for a pattern": `declare function tag(all: { id: string; [key: \`x\${string}\`]: string }): void; const all = { id: "a", xRay: "b" }; tag(all);`,
    "a mapped type over a base that is missing": `import type { Base } from "nowhere"; interface Job extends Base { name: string } declare function run(job: Partial<Job>): void; const job = { name: "a", shell: "b" }; run(job);`,
    "what a library's type leaves out": {
      code: `import { send } from "mailer"; const letter = { to: "a", campaign: "b" }; send(letter);`,
      files: LIBRARY,
    },
    "a near name of another kind, against a library": {
      code: `import { send } from "mailer"; const letter = { to: "a", subjects: ["b"] }; send(letter);`,
      files: LIBRARY,
    },
    "a fixture": { code: `${TRIP} const trip = { city: "Oslo", id: 1 }; book(trip);`, filename: "__tests__/trip.ts" },
    "an export that another file reads": {
      code: `${TRIP} export const trip = { city: "Oslo", guide: "Ada" }; book(trip);`,
      files: { "other.ts": `import * as all from "./main"; export const guide = all.trip.guide;` },
    },
    "an export whose module is handed on whole": {
      code: `${TRIP} export const trip = { city: "Oslo", guide: "Ada" }; book(trip);`,
      files: { "other.ts": `import * as all from "./main"; export const text = JSON.stringify(all);` },
    },
    "an export that a template reads": {
      code: `${TRIP} export const trip = { city: "Oslo", nigths: 1 }; book(trip);`,
      files: { "page.astro": `---\nimport { trip } from "./main";\n---\n<p>{trip.nigths}</p>` },
    },
    "an export of a published package": {
      code: `${TRIP} export const trip = { city: "Oslo", guide: "Ada" }; book(trip);`,
      files: { "package.json": { name: "trips", exports: "./main.ts" } },
    },
    "a default export that a tool loads": `${TRIP} const trip = { city: "Oslo", guide: "Ada" }; book(trip); export default trip;`,
    "props that a component passes on to an element": {
      code: `${JSX} const Photo = (props: { src: string }) => <img {...props} />; const props = { src: "a", alt: "b" }; export const photo = <Photo {...props} />;`,
      filename: "main.tsx",
    },
    "a function that calls itself": `function grow(): unknown { return wrap(); } function wrap() { return { inner: grow(), again: () => grow() }; }`,
    "a builder whose methods all return another": `
      interface Builder { ${[..."abcdefgh"].map((name) => `${name}(): Builder;`).join(" ")} }
      function make(state: { size: number }): Builder { return { ${[..."abcdefgh"].map((name) => `${name}: () => make(state),`).join(" ")} }; }
      export const wrap = () => ({ ...{ spare: 1 }, ...make({ size: 1 }) }) as Builder;`,
    "unfinished code": `${TRIP} const trip = { city: missing, ...unknown, guide: 1 }; missing(trip); book();`,
  },
  reported: {
    "a constant": {
      code: `${TRIP} const trip = { city: "Oslo", nigths: 2 }; book(trip);`,
      errors: [{ messageId: "misspelt", at: "nigths", suggestions: { rename: [["nigths", "nights"]] } }],
      mentions: ["`Trip` (main.ts:1) has no `nigths`, so this value is lost. Did you mean `nights`?"],
    },
    "a shorthand": {
      code: `${TRIP} export function plan(nigths: number) { book({ city: "Oslo", ...(nigths > 0 && { nigths }) }); }`,
      errors: [{ messageId: "misspelt", suggestions: { rename: [["{ nigths }", "{ nights: nigths }"]] } }],
    },
    "a dead property, on a line of its own": {
      code: `${TRIP}\nconst trip = {\n  city: "Oslo",\n  guide: "Ada",\n};\nbook(trip);`,
      errors: [{ messageId: "excess", at: "guide", suggestions: { remove: [[`  guide: "Ada",\n`, ""]] } }],
    },
    "a dead property at the end": {
      code: `${TRIP} const trip = { city: "Oslo", guide: "Ada" } as const; book(trip);`,
      errors: [{ messageId: "excess", suggestions: { remove: [[`, guide: "Ada"`, ""]] } }],
    },
    "a name with a word too many": {
      code: `${TRIP} const trip = { city: "Oslo", nightsCount: 2 }; book(trip);`,
      errors: [{ messageId: "misspelt", suggestions: { rename: [["nightsCount", "nights"]] } }],
    },
    "a property that belongs one level down": {
      code: `${TRIP} const trip = { city: "Oslo", breakfast: true }; book(trip);`,
      errors: ["wrongLevel"],
      mentions: ["It belongs one level down, in `lodging`."],
    },
    "one that belongs one level up, against a library": {
      code: `import { send } from "mailer"; const letter = { to: "a", delivery: { attempts: 1, priority: 2 } }; send(letter);`,
      files: LIBRARY,
      errors: ["wrongLevel"],
      mentions: ["It belongs one level up, in `Letter`."],
    },
    "anything, when asked": {
      code: `import { send } from "mailer"; const letter = { to: "a", campaign: "b" }; send(letter);`,
      files: LIBRARY,
      options: { report: "always" },
      errors: [{ messageId: "excess", suggestions: { remove: [[`, campaign: "b"`, ""]] } }],
    },
    "a list": misspelt(`const trips = [{ city: "Oslo", nigths: 2 }]; for (const trip of trips) book(trip);`),
    "a list that is visited by name": misspelt(`const trips = [{ city: "Oslo", nigths: 2 }]; trips.forEach(book);`),
    "a list that grows": misspelt(
      `export function all(): Trip[] { const trips = []; trips.push({ city: "Oslo", nigths: 2 }); return trips; }`,
    ),
    "a list that is asserted": misspelt(`export const trips = [{ city: "Oslo", nigths: 2 }] as Trip[];`),
    "a default export": misspelt(`export type { Trip }; export default { city: "Oslo", nigths: 2 };`, {
      files: { "use.ts": `import trip, { type Trip } from "./main"; export const mine: Trip = trip;` },
    }),
    "a generator": misspelt(
      `export function* all(): Iterable<Trip> { const trip = { city: "Oslo", nigths: 2 }; yield trip; }`,
    ),
    "a table": misspelt(`const trips = { north: { city: "Oslo", nigths: 2 } }; const { north } = trips; book(north);`),
    "a variable that is assigned later": misspelt(
      `let trips; trips = ["Oslo"].map((city) => ({ city, nigths: 2 })); book(trips[0]);`,
    ),
    "a frozen literal": misspelt(`export const trip: Trip = Object.freeze({ city: "Oslo", nigths: 2 });`),
    "a promise": misspelt(
      `export const load = (city: Promise<string>): Promise<Trip> => city.then((name) => ({ city: name, nigths: 2 }));`,
    ),
    "a list of promises": misspelt(
      `export async function all(cities: string[]): Promise<Trip[]> { return await Promise.all(cities.map(async (city) => ({ city, nigths: 2 }))); }`,
    ),
    "a filtered list": misspelt(
      `export const all = (cities: string[]): Trip[] => cities.flatMap((city) => [{ city, nigths: 2 }]).filter((trip) => trip.city);`,
    ),
    "a memo": misspelt(
      `declare function memo<T>(make: () => T, inputs: unknown[]): T; const trip = memo(() => ({ city: "Oslo", nigths: 2 }), []); book(trip);`,
    ),
    "a memo with a type argument": misspelt(
      `declare function memo<T>(make: () => T): T; memo<Trip>(() => ({ city: "Oslo", nigths: 2 }));`,
    ),
    "a function with a written type": misspelt(`export const make: () => Trip = () => ({ city: "Oslo", nigths: 2 });`),
    "an async function": misspelt(
      `async function make() { return { city: "Oslo", nigths: 2 }; } export const run = async () => book(await make());`,
    ),
    "a method of an interface": misspelt(
      `interface Agent { offer(): Trip } export class Shop implements Agent { offer() { return { city: "Oslo", nigths: 2 }; } }`,
    ),
    "a private field": misspelt(
      `export class Shop { private trip = { city: "Oslo", nigths: 2 }; sell() { book(this.trip); } }`,
    ),
    "a key beside a spread of any": misspelt(
      `export const parse = (text: string) => book({ ...JSON.parse(text), nigths: 2 });`,
    ),
    "a patch that another argument types": misspelt(
      `declare function update<T>(old: T, patch: Partial<T>): void; export function stay(trip: Trip) { const patch = { city: "Oslo", nigths: 2 }; update(trip, patch); }`,
    ),
    "a spread under satisfies": misspelt(
      `export const trip = { city: "Oslo", ...(Date.now() ? { nigths: 2 } : {}) } satisfies Trip;`,
    ),
    "a slip that the callee serialises": misspelt(
      `function post(trip: Trip) { return JSON.stringify(trip); } const trip = { city: "Oslo", nigths: 2 }; post(trip);`,
    ),
    "a slip in a published export": misspelt(`export const trip = { city: "Oslo", nigths: 2 }; book(trip);`, {
      files: { "package.json": { name: "trips", exports: "./main.ts" } },
    }),
    "a prop": misspelt(
      `${JSX} declare function Card(props: { trip: Trip }): JSX.Element; const trip = { city: "Oslo", nigths: 2 }; export const card = <Card trip={trip} />;`,
      { filename: "main.tsx" },
    ),
  },
});
