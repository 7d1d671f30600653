import { testRule } from "../../support/rule-tester.js";

const PLAYER = `export interface Player { volume?: number; [extra: string]: any }`;

testRule("no-unsafe-index-signature", {
  reported: {
    "a misspelt write in another file": {
      code: PLAYER,
      files: {
        "mute.ts": `import type { Player } from "./main"; export const mute = (player: Player) => { player.volmue = 0; };`,
      },
      errors: ["hidesTypo"],
      mentions: ["`player.volmue` (mute.ts:1) compiles only because of this catch-all. Did you mean `volume`?"],
    },
    "a misspelt key in a literal": {
      code: `${PLAYER} export const quiet: Player = { voluem: 0 };`,
      errors: ["hidesTypo"],
    },
    "a near name on another type": {
      code: `${PLAYER} export const copy = (player: Player, other: { volum: number }) => [player.volume, other.volum];`,
      errors: ["anyCatchAll"],
      fix: [["any", "unknown"]],
    },
  },
});
