// Shipped as embed.d.ts, followed by the types of the API that it names. Importing the module defines the elements.

type WidgetVerdict = Pick<Verdict, "outcome" | "ok" | "findings" | "skippedChecks">;

/** The `detail` of each widget's `panelsheet-result` event. */
export interface WidgetResults {
  specs: { model: string; sections: string[] };
  pinout: { model: string; sections: string[] };
  timing: { timing: LinkTiming | null; mode: Mode; verdict: Verdict | null };
  board: Partial<BoardReview>;
  lvds: { lanes: Lanes; manifest: Manifest };
  power: WidgetVerdict & { summary: string; delaysMs: (number | null)[] };
  touch: WidgetVerdict & { format: string; reports: number; axes: { range: Extent; orientation: Record<"swap" | "invert_x" | "invert_y", boolean> } };
  label: Omit<DecodedLabel, "kind"> & { kind: LabelKind | null };
  compare: Replacement | { answer: null; outcome: null; ok: false };
  bringup: Partial<Checklist>;
}

type WidgetName = keyof WidgetResults;
type ListKeys<Union> = Union extends unknown ? keyof Union : never;
type ResultKey = ListKeys<WidgetResults[WidgetName]>;
type AddMissingKeys<Result> = Result extends unknown ? Result & { [Key in Exclude<ResultKey, keyof Result>]?: undefined } : never;

/** The result of any widget. A field of another widget's result is undefined. */
export type WidgetResult = AddMissingKeys<WidgetResults[WidgetName]>;

export type WidgetElement<Name extends WidgetName> = {
  addEventListener(type: "panelsheet-result", listener: (event: CustomEvent<WidgetResults[Name]>) => void, options?: boolean | AddEventListenerOptions): void;
  removeEventListener(type: "panelsheet-result", listener: (event: CustomEvent<WidgetResults[Name]>) => void, options?: boolean | EventListenerOptions): void;
} & HTMLElement;

export interface WidgetAttributes {
  panel?: string;
  src?: string;
  site?: string;
  theme?: "auto" | "light" | "dark";
  compact?: boolean | "";
  persist?: boolean | "";
  /** The tool's settings, and the attributes of any element. */
  [name: string]: unknown;
}

type WidgetElements = { [Name in WidgetName as `panelsheet-${Name}`]: WidgetElement<Name> };
type WidgetTags = Record<keyof WidgetElements, WidgetAttributes>;

declare global {
  interface HTMLElementTagNameMap extends WidgetElements {}

  interface GlobalEventHandlersEventMap {
    /** The widget has a new result. */
    "panelsheet-result": CustomEvent<WidgetResult>;
    /** The reader changed a setting. The detail holds every setting, written as an attribute's value. */
    "panelsheet-change": CustomEvent<Record<string, string>>;
  }

  namespace JSX {
    interface IntrinsicElements extends WidgetTags {}
  }
}

// React 19 and Preact do not read the global namespace. TypeScript ignores a block whose package is not installed.
declare module "react" {
  namespace JSX {
    interface IntrinsicElements extends WidgetTags {}
  }
}

declare module "preact" {
  namespace JSX {
    interface IntrinsicElements extends WidgetTags {}
  }
}

export {};
