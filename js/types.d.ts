/** What a page or a widget tells a view. Its twin is src/host/bridge.rs. */
export interface Props {
  name: string;
  panel: string;
  /** The address of a panel file, which takes the place of `panel`. */
  src?: string | null;
  query: string;
  dark: boolean;
  /** Stands before `#/…` in links. Empty on the site itself, and null where there is no site to link to. */
  linkBase: string | null;
  /** The element for the Clear button. The input is stored only if there is one. */
  inputBar?: HTMLElement;
  onQuery(query: string): void;
  onResult(detail: unknown): void;
}

export interface Mounted {
  update(query: string, dark: boolean): void;
  free(): void;
}

export interface EngineClient {
  call(runner: string, name: string, request: unknown, onProgress: (fraction: number) => void): Promise<unknown>;
  cancel(): void;
}

/** The site's data files, and the user's own panels. */
export interface PanelStore {
  /** Downloads a data file, once. */
  load(name: string): Promise<Uint8Array>;
  /** A file's bytes, or the message of its failure. Until then it starts the download and gives `undefined`. */
  peek(name: string): Uint8Array | string | undefined;
  /** Forgets the failures, so that `peek` downloads those files again. */
  retry(): void;
  own(): Uint8Array[];
  /** `bytes` is a `Panel` in postcard's format. It replaces an own panel of the same model. */
  add(model: string, bytes: Uint8Array): void;
  remove(model: string): void;
  /** The listener runs after each download and each change. The result ends the subscription. */
  subscribe(listener: () => void): () => void;
}

/** One of the user's panel files. Its twin is in src/host/own_panels.rs. */
export interface OwnFile {
  model: string;
  file: string;
  families: Record<string, string>;
  kept: boolean;
  problem?: string;
}

export type InputValue = string | File[];

/** One tab's input to one tool. Its twin is in src/add/storage.rs. */
export interface InputRecord {
  scope: string;
  tabId: string;
  isThisTab: boolean;
  fileNames: string[];
  size: number;
  time: number;
}

export interface StoredInput {
  /** The most recent record is first. */
  list(): Promise<InputRecord[]>;
  remove(scope: string, tabId: string): Promise<void>;
  /** Makes this record the one that a new tab starts from. */
  makeMostRecent(scope: string, tabId: string): Promise<void>;
  clearAll(): Promise<void>;
}

export interface Attachments {
  read(model: string, key?: string): Promise<File[]>;
  /** Resolves to false where `files` are over the size limit, or the browser refuses to store them. */
  write(model: string, files: File[], key?: string): Promise<boolean>;
}

export interface StoredPanels {
  attachments: Attachments;
  /** `path` is as the panel file writes it. */
  readLinkedFile(model: string, path: string): Promise<File | undefined>;
  /** Rejects if `file` is too large or not of the kind that `path` names, or if the browser refuses to store it. */
  writeLinkedFile(model: string, path: string, file: File): Promise<void>;
  list(): OwnFile[];
  /** Adds the panel to the site too. It gives false where the browser refuses to store it. */
  save(file: OwnFile, panel: Uint8Array): boolean;
  remove(model: string): void;
}

/** What Rust asks of JavaScript. */
export interface Runtime {
  /** The site's address; empty in the offline file. */
  home: string;
  /** Whether this is a page of a hosted site, where each route has an HTML file. */
  hasPageFiles: boolean;
  /** Every view's name, as in `<panelsheet-NAME>`. */
  views: string[];
  panels: PanelStore;
  /** Only the site has it. A widget never reads the storage of the page around it. */
  storedPanels?: StoredPanels;
  /** Only the site has it. */
  storedInput?: StoredInput;
  openEngine(): EngineClient;
  /** The next view to be mounted gets `files` from its runtime's `takeFiles`. */
  offerFiles(files: File[]): void;
  /** Only the site has it. Resolves to true if `files` are for another tool, and the site has taken them. */
  redirectViewFiles?(view: string, files: File[]): Promise<boolean>;
  /** Loads the pictures and the PDF link below `root`. The result releases them. */
  showLinkedFiles(root: Element, model: string, isOwn: boolean): () => void;
  mountView(container: HTMLElement, props: Props): Mounted;
}

export type JobRequest = { runner: string; module: WebAssembly.Module; name: string; request: unknown };
export type WorkerRequest = JobRequest | { part: string; module: WebAssembly.Module };
export type WorkerReply = { progress: number } | { needs: string } | { result: unknown } | { error: string; retryable: boolean };
