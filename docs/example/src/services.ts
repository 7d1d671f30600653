export interface Service<T> {
  get(id: string): T | undefined;
  [name: string]: (...args: any[]) => T | undefined;
}

export interface User {
  id: string;
  name: string;
}

const rows: User[] = [{ id: "1", name: "Ada" }];

export const users: Service<User> = {
  get: (id: string) => rows.find((user) => user.id === id),
  byName: (name: string) => rows.find((user) => user.name === name),
};

export const admins: Service<User> = {
  get: (id: string) => users.get(id),
  byRole: (role: string) => (role === "owner" ? rows[0] : undefined),
};
