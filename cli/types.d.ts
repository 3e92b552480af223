export interface Finding {
  code: string;
  severity: "error" | "warning" | "note";
  message: string;
}

export interface Option {
  help: string;
  /** What the value is called in the help. An option without it is a switch. */
  value?: string;
  short?: string;
  number?: boolean;
  repeats?: boolean;
  required?: boolean;
}

/** By their names in camel case, as the API spells them. */
export type Options = Record<string, any>;

export interface CommandResult {
  /** What `--json` prints. */
  result: unknown;
  /** What a person reads. */
  lines: (string | Finding)[];
  /** The outcome of the result's verdict, which gives the exit status. */
  outcome: "pass" | "fail" | "inconclusive";
  /** The content for `-o`. If it goes to standard output, the lines go to standard error. */
  file?: string | Uint8Array;
  /** Users complete such a file by hand, so it replaces an existing one only with `--force`. */
  isTemplate?: boolean;
}

/** Each module of commands/ has these exports. */
export interface Command {
  summary: string;
  /** Such as `PANEL [FILE]`. Brackets mark an optional input, and `…` one that may be repeated. */
  inputs: string;
  example: string;
  options: Record<string, Option>;
  run(inputs: string[], options: Options): Promise<CommandResult>;
}
