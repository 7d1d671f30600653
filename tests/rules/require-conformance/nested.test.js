import { testRule } from "../../support/rule-tester.js";

const options = {
  contracts: [{ match: "Config$", type: "{ db: { port: number; host: string }; jobs?: { name: string }[] }" }],
};

testRule("require-conformance", {
  reported: {
    "a wrong member further down": {
      code: `export const appConfig = { db: { port: "80", host: "h" } };`,
      options,
      errors: [{ messageId: "wrongMember", at: ["db: { ", "port"] }],
      mentions: ["`db.port` of `appConfig`"],
    },
    "a missing member further down": {
      code: `export const appConfig = { db: { port: 80 } };`,
      options,
      errors: [{ messageId: "missingMember", at: "db" }],
      mentions: ["lacks `db.host`"],
    },
    "a wrong member of a list's entry": {
      code: `export const appConfig = { db: { port: 80, host: "h" }, jobs: [{ name: 1 }] };`,
      options,
      errors: [{ messageId: "wrongMember", at: "name" }],
      mentions: ["`jobs.name`"],
    },
  },
});
