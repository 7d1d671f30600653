import { testRule } from "../../support/rule-tester.js";

const SCORER = `type Scorer = (text: string) => number;`;

testRule("no-callable-implements", {
  silent: {
    "an interface of methods": `interface Scorer { score(): number } export class Judge implements Scorer { score() { return 1; } }`,
    "a class that an interface makes callable": `${SCORER} export interface Judge { (text: string): number } export class Judge implements Scorer {}`,
    "a type that cannot be found": `export class Judge implements Missing {}`,
  },
  reported: {
    "methods of that signature": {
      code: `${SCORER} export class Judge<T> implements Scorer { length(text: string) { return text.length; } }`,
      errors: [
        {
          messageId: "meantEveryMethod",
          at: ["implements ", "Scorer"],
          suggestions: { everyMethod: [["implements Scorer", "implements Record<keyof Judge<T>, Scorer>"]] },
        },
      ],
    },
    "methods beside a field": {
      code: `${SCORER} export class Judge implements Scorer { name = ""; length(text: string) { return text.length; } }`,
      errors: [
        {
          messageId: "meantEveryMethod",
          suggestions: {
            everyMethod: [["implements Scorer", `implements Record<Exclude<keyof Judge, "name">, Scorer>`]],
          },
        },
      ],
    },
    "methods of other signatures": {
      code: `${SCORER} export class Judge implements Scorer { reset(hard: boolean) { return !hard; } }`,
      errors: ["callSignature"],
    },
    "a construct signature": {
      code: `interface Maker { new (size: number): object } export class Box implements Maker { constructor(public size: number) {} }`,
      errors: ["constructSignature"],
      mentions: ["`Box satisfies Maker`"],
    },
  },
});
