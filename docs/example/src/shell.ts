interface Commands {
  help(): string;
  [name: string]: () => string;
}

export class Shell implements Commands {
  [name: string]: () => string;

  help() {
    return "help, version";
  }

  version() {
    return "1.0.0";
  }
}
