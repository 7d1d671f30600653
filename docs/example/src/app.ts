import { admins, users, type User } from "./services";

declare function log(fields: Record<string, unknown>): void;

export function audit(user: User) {
  log(user);
}

export const ada = users.byName("Ada");
export const owner = admins.byRole();
