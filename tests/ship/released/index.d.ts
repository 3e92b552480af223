/**
 * Loads the engine. Call it once. Every other function is synchronous.
 * `location` is the address of a folder that holds this release's wasm files, as a site's `api/` does.
 * Without it, the engine comes from the package or from beside this script.
 */
export function init(location?: string | URL): Promise<void>;

/**
 * Every panel whose file gives a whole datasheet. A field's name carries its unit.
 * Null means that the sheet does not give the value.
 */
export function panels(): Panel[];

/** Every panel, including those whose files give only some values. */
export function allPanels(): Array<PartialPanel>;

/**
 * Reads a panel file. After this, every function takes the panel's model.
 * Adding the same model again replaces it. A faulty file or a built-in model's name throws.
 */
export function addPanel(file: string | Uint8Array, options?: AddPanelOptions): AddedPanel;

/** Whether `candidate` works in a product that was designed for `fitted`. */
export function checkReplacement(fitted: string, candidate: string): Replacement;

/** Checks per-link numbers against the panel's limits. */
export function checkTiming(model: string, timing: LinkTiming): Verdict;

/** Checks a whole-panel mode against the panel's size and limits. */
export function checkMode(model: string, mode: Mode): Verdict;

/** The timing within spec that is nearest to typical. Where there is none, throws an `Error` that names the limits that conflict. */
export function solveTiming(model: string, want: TimingWant): LinkTiming;

/** Each clock of `parentClockMhz` or `pixelClocksMhz` that gives a timing within spec, the slowest first. Throws if there is none. */
export function clockChoices(model: string, want: TimingWant): Array<ClockChoice>;

/** The index of the mode to load: the native one, or else one of the panel's size, or else 0. */
export function chooseMode(model: string, modes: Array<Mode>): number;

/** Writes a panel file from anything that `readTiming` reads. Pass the file to `addPanel` to use it. */
export function draftPanel(source: string | Uint8Array, options?: DraftOptions): DraftedPanel;

/** Finds every mode that is in force in a modeline, log, device tree, C source, vendor's configuration or EDID. Throws if there is none. */
export function readTiming(input: string | Uint8Array): Reading;

/** An EDID comes as bytes, the rest as text. A `Mode` keeps its porches. Throws if the format cannot hold a value. */
export function exportTiming<Format extends TimingFormat>(model: string, timing: LinkTiming | Mode, format: Format): Format extends "edid" ? Uint8Array : string;

/** Encodes RGBA of the panel's own size as one frame. Alpha is ignored. */
export function encodePixels(model: string, rgba: Uint8Array | Uint8ClampedArray, options?: Options): Encoded;

/**
 * Encodes a PNG, JPEG, BMP, GIF, WebP, TIFF or PNM file: upright, over black and fitted to the panel.
 * A raw XRGB8888, RGB888 or RGB565 dump of exactly the panel's size is read too.
 */
export function encodeImage(model: string, file: Uint8Array, options?: Options): Encoded;

/** Recovers the picture and the totals from lanes that may begin at any bit. */
export function decodeLanes(model: string, lanes: Lanes, options?: Options): Decoded;

/** The zip of bitstreams: each lane's file and `manifest.json`. */
export function zipLanes(encoded: {
    lanes: Lanes;
    manifest: Manifest;
}): Uint8Array;

/** Reads a zip of bitstreams, or loose files by their names. Pass `options` on to `decodeLanes`. */
export function readLanes(input: Uint8Array | {
    [key in string]: Uint8Array;
}): LaneFiles;

/** The test patterns that `drawPattern` draws. */
export function patterns(): Array<PatternEntry>;

/** RGBA of the panel's size, for `encodePixels`. */
export function drawPattern(model: string, name: PatternName): Uint8Array;

/**
 * What the panel would show. `fault` is `none`, `other-mapping`, `six-bit-source`,
 * `rgb565-source`, `red-blue-swapped`, `single-link-source`, `swapped-links` or `mirrored`.
 * Other names hold their place: `dead-link-E`, `dead-O1`, `inverted-O1`, `crossed-O0-O1`,
 * `slipped-O1`, `stuck-high-B3`, `stuck-low-B3` and `late-B3`.
 */
export function showFault(model: string, rgba: Uint8Array, fault: string): ShownFault;

/**
 * One frame as a file for simulators. Pass the options that the lanes were encoded with.
 * `simulation` is a zip of `readmemh`, `verilog` and `bench`. The others are ASCII text.
 */
export function exportLanes(model: string, lanes: Lanes, format: "readmemh" | "vcd" | "verilog" | "bench" | "simulation", options?: ExportOptions): Uint8Array;

/**
 * Decodes a VCD, an FST, a sigrok session, the CSV of a logic analyser or an oscilloscope, or
 * a zip of lanes, at its own size. The signals are found by what they do. Throws if the file
 * holds no whole line of a picture.
 */
export function decodeCapture(file: Uint8Array | FileSource, options?: CaptureOptions): DecodedCapture;

/**
 * Decodes a capture as `decodeCapture` does, and checks its size, its timing and its pixels
 * against the panel. If the pixels differ from `expected`, it names the faults that explain
 * that. Without `expected`, the test patterns are tried.
 */
export function checkCapture(model: string, file: Uint8Array | FileSource, options?: CheckCaptureOptions): CheckedCapture;

/**
 * Samples the serial lanes of a value change dump, for `decodeLanes`. The signals are found
 * by what they do. `assigned` overrides that, and an empty path leaves a lane out.
 */
export function readVcd(file: string | Uint8Array, assigned?: {
    [key in string]: string;
}): Dump;

/** Decodes a code as typed or scanned, with or without a caption. Throws if the text holds no code. */
export function decodeLabel(text: string): DecodedLabel;

/** The text of each different Code 128, Code 39, Data Matrix and QR symbol in a picture file, from top to bottom. Throws if the file is not a picture. */
export function scanLabels(file: Uint8Array): Array<string>;

/** Finds and checks every code in a list: plain text, CSV, an HTML table, or an xlsx, xls or ods workbook. Throws if the file cannot be read or holds no code. */
export function readShipment(file: string | Uint8Array): ShipmentReport;

/** Reads a capture of touch traffic. The default model is the first panel that has touch. */
export function decodeTouch(input: string | Uint8Array, model?: string, options?: TouchOptions): TouchCapture;

/** Writes the reports, one after another. By default, sizes are 0 and the length is 40. */
export function encodeTouch(packets: Array<TouchPacketInput>, model?: string): Uint8Array;

export type AddPanelOptions = {
    /**
     * The text of each family file that the panel may name, by the family's name.
     */
    families?: Record<string, string>;
};

export type AddedPanel = {
    model: string;
    /**
     * What the file assumes or leaves out.
     */
    findings: Array<Finding>;
};

/**
 * The inputs of an LED driver that is built into the panel.
 */
export type BacklightDriver = {
    supplyV: PartialSpan<number> | null;
    absoluteV: Limits;
    currentMa: Limits;
    enableHighV: Limits;
    enableLowV: Limits;
    pwmHighV: Limits;
    pwmLowV: Limits;
    pwmHz: Limits;
    pwmDutyPercent: Limits;
};

export type CaptureOptions = {
    /**
     * Three lanes are `jeida-18` and four are `vesa-24`, unless this or a manifest says otherwise.
     */
    mapping?: Mapping;
    /**
     * The signal for any of `O0` to `EC`, or for `R`, `G`, `B`, `DE` and `CLK`. An empty path
     * leaves a lane out.
     */
    assigned?: {
        [key in string]: string;
    };
    /**
     * The seven slots of every data lane are reversed, as with Linux's `data-mirror`.
     */
    mirror?: boolean;
};

export type CheckCaptureOptions = {
    /**
     * The picture file that was meant, or a raw framebuffer of the panel's size.
     */
    expected?: Uint8Array;
    /**
     * How the source fits a picture of another size to the panel. `contain`, unless given.
     */
    fit?: Fit;
    /**
     * The mapping that counts as right. The panel's own, unless given.
     */
    mapping?: Mapping;
    /**
     * As for `decodeCapture`.
     */
    assigned?: {
        [key in string]: string;
    };
    /**
     * Mirrored slots count as right.
     */
    mirror?: boolean;
};

export type CheckedCapture = {
    /**
     * No finding is an error.
     */
    ok: boolean;
    /**
     * The names of `showFault`. Empty if the pixels are right, or if no known fault explains them.
     */
    faults: Array<string>;
    /**
     * Null if no pixels were compared.
     */
    comparison: PictureComparison | null;
    /**
     * The path of each signal that was used.
     */
    assigned: {
        [key in string]: string;
    };
    findings: Array<Finding>;
};

/**
 * Typical CIE 1931 `[x, y]`.
 */
export type Chromaticity = {
    red: [
        number,
        number
    ];
    green: [
        number,
        number
    ];
    blue: [
        number,
        number
    ];
    white: [
        number,
        number
    ];
    tolerance: number;
    source: Source;
};

/**
 * One clock that the source can make, with the best timing for it.
 */
export type ClockChoice = {
    pixelClockMhz: number;
    /**
     * What the parent clock is divided by. It is null for a clock from the list.
     */
    divider: number | null;
    frameRateHz: number;
    timing: LinkTiming;
};

export type ColumnRole = "group" | "name" | "symbol" | "condition" | "min" | "typ" | "max" | "value" | "unit" | "note" | "text";

export type Connector = {
    pins: Array<ConnectorPin>;
    /**
     * Part numbers, without their makers.
     */
    parts: Array<string>;
    matingParts: Array<string>;
    source: Source;
};

export type ConnectorPin = {
    number: number;
    /**
     * As printed.
     */
    name: string;
    function: PinFunction;
    role?: PinRole | null;
    /**
     * The typical voltage of a supply pin.
     */
    volts?: number | null;
    /**
     * The id of its table row.
     */
    anchor: string;
};

/**
 * Always of the panel's size, and black where the capture has no pixels.
 */
export type Decoded = {
    rgba: Uint8Array;
    width: number;
    height: number;
    /**
     * Measured, unless a finding says otherwise.
     */
    hTotal: number;
    vTotal: number;
    findings: Array<Finding>;
};

export type DecodedCapture = {
    /**
     * The whole active lines of one frame.
     */
    rgba: Uint8Array;
    width: number;
    height: number;
    links: number;
    /**
     * Null for an RGB bus.
     */
    mapping: Mapping | null;
    /**
     * Clocks per link. Null where it was not measured, as are `vTotal` and `clockMhz`.
     */
    hTotal: number | null;
    vTotal: number | null;
    clockMhz: number | null;
    /**
     * The path of each signal that was used.
     */
    assigned: {
        [key in string]: string;
    };
    findings: Array<Finding>;
};

/**
 * A reading as the API gives it.
 */
export type DecodedLabel = {
    kind: LabelKind;
    /**
     * The code in upper case, without separators, and with look-alike characters corrected.
     */
    code: string;
    model: string | null;
    /**
     * Every date that the code can mean, ISO 8601, oldest first.
     */
    dates: Array<string>;
    /**
     * The first of `dates` that the model's revision history allows.
     */
    likelyDate: string | null;
    /**
     * Why that date is likely, or why none is.
     */
    dateReason: string | null;
    fields: Array<LabelField>;
    findings: Array<Finding>;
};

/**
 * A place where the sheet contradicts itself, is not legible, or is easy to misread.
 */
export type Doubt = {
    kind: DoubtKind;
    /**
     * Overlooking it can damage the panel.
     */
    danger?: boolean;
    text: string;
};

export type DoubtKind = "erratum" | "illegible" | "caution";

export type DraftOptions = {
    /**
     * The new panel's name. Without it, the name comes from the source.
     */
    model?: string;
    /**
     * A compatible string or a name, where the source holds several panels.
     */
    pick?: string;
    /**
     * Replaces what the source says.
     */
    links?: 1 | 2;
    /**
     * Replaces what the source says.
     */
    mapping?: Mapping;
};

export type DraftedPanel = {
    /**
     * The text of the panel file.
     */
    file: string;
    model: string;
    findings: Array<Finding>;
};

/**
 * The four waits of Linux's `panel-simple` driver, where the panel's file states them.
 */
export type DriverWaits = {
    prepare: Fact<number> | null;
    enable: Fact<number> | null;
    disable: Fact<number> | null;
    unprepare: Fact<number> | null;
};

export type Dump = {
    /**
     * Whole words. Empty if no clock was found; a finding then says why.
     */
    lanes: Lanes;
    /**
     * The path of every bit that could be a lane, such as `bench.tx.data[2]`.
     */
    signals: Array<string>;
    /**
     * The path of each lane's signal.
     */
    assigned: {
        [key in string]: string;
    };
    /**
     * Measured, per link. Null without a time scale or a clock.
     */
    clockMhz: number | null;
    findings: Array<Finding>;
};

export type Encoded = {
    lanes: Lanes;
    manifest: Manifest;
    findings: Array<Finding>;
};

export type ExportOptions = {
    /**
     * The panel's own mapping, unless given.
     */
    mapping?: Mapping;
    /**
     * Clocks per link. The panel's typical total, unless given.
     */
    hTotal?: number;
    /**
     * Lines. The panel's typical total, unless given.
     */
    vTotal?: number;
    /**
     * How a picture of another size is fitted to the panel. `contain`, unless given.
     */
    fit?: Fit;
    /**
     * Reverses the seven slots of every data lane, as Linux's `data-mirror` does.
     */
    mirror?: boolean;
    /**
     * Sends HS and VS pulses. Unless given, they are sent only if the panel's file says that it needs them.
     */
    syncs?: boolean;
    /**
     * MHz per link. The panel's typical clock, unless given.
     */
    clockMhz?: number;
    /**
     * The first line of a VCD, counted from 0. The default is 0.
     */
    firstLine?: number;
    /**
     * How many lines a VCD holds. The default is 1.
     */
    lineCount?: number;
};

/**
 * A horizontal and a vertical value.
 */
export type Extent<T = number> = {
    width: T;
    height: T;
};

/**
 * One printed fact.
 */
export type Fact<T = number> = {
    value: T;
    source: Source;
};

/**
 * A file that is too large to hold in memory.
 */
export type FileSource = {
    /**
     * In bytes.
     */
    size: number;
    /**
     * Returns the bytes from `offset` on. It is called for pieces of a few megabytes.
     */
    read: (offset: number, length: number) => Uint8Array;
};

/**
 * The message gives the value, the limit, the section and the way out.
 */
export type Finding = {
    code: string;
    severity: Severity;
    message: string;
};

export type Fit = "contain" | "cover" | "stretch" | "center";

/**
 * The clock and the horizontal values are counted per link.
 */
export type FrameTiming = {
    /**
     * The clock is only recorded here. It does not change the bits.
     */
    clockMhz: number;
    hActive: number;
    hTotal: number;
    vActive: number;
    vTotal: number;
};

/**
 * The shortest allowed value of one time on the I²C bus.
 */
export type I2cLimit = {
    time: I2cTime;
    /**
     * In standard mode.
     */
    standardS: number;
    /**
     * In fast mode. A table of one mode gives the same value for both.
     */
    fastS: number;
    source: Source;
};

export type I2cTime = "clock-period" | "start-hold" | "low" | "high" | "start-setup" | "data-hold" | "data-setup" | "stop-setup" | "bus-free";

export type LabelCode = {
    code: string;
    meaning: string;
};

export type LabelField = {
    name: string;
    text: string;
    meaning: string;
};

export type LabelKind = "factory" | "customer" | "11s" | "partial" | "ul-factory";

export type LaneFile = {
    lane: string;
    name: string;
    bytes: number;
    /**
     * zlib's CRC-32, as eight hex digits.
     */
    crc32: string;
};

export type LaneFiles = {
    lanes: Lanes;
    options: Options;
    manifest: Manifest | null;
    findings: Array<Finding>;
};

/**
 * Packed bits by lane: `O0` to `O3`, `OC`, `E0` to `E3`, `EC`. The first bit is the top bit
 * of the first byte. A lane that does not exist is left out.
 */
export type Lanes = {
    [key in string]: Uint8Array;
};

/**
 * A minimum, a typical value and a maximum. The sheet may leave out any of them.
 */
export type Limits = {
    min: number | null;
    typ: number | null;
    max: number | null;
    source: Source;
};

/**
 * A timing counted per link, as the datasheets count.
 */
export type LinkTiming = {
    clockMhz: number;
    hTotal: number;
    vTotal: number;
};

export type Manifest = {
    formatVersion: 1;
    panel: string;
    width: number;
    height: number;
    links: number;
    mapping: Mapping;
    mirror: boolean;
    syncs: Syncs | null;
    timing: FrameTiming;
    bitOrder: "msb-first";
    files: Array<LaneFile>;
};

export type Mapping = "vesa-24" | "jeida-24" | "jeida-18";

/**
 * The mapping at each level of the pin that chooses it.
 */
export type MappingSelect = {
    low: Mapping;
    high: Mapping;
    source: Source;
};

/**
 * A timing counted for the whole panel, as drivers count. An interlaced mode counts the lines of both fields.
 */
export type Mode = {
    pixelClockMhz: number;
    hActive: number;
    hTotal: number;
    vActive: number;
    vTotal: number;
    interlaced?: boolean;
    name?: string;
    porches?: Porches;
    /**
     * The source marks this as its native mode, as a device tree does with `native-mode`.
     */
    preferred?: boolean;
};

/**
 * An option that is left out takes the panel's own mapping or typical timing.
 */
export type Options = {
    /**
     * The panel's own mapping, unless given.
     */
    mapping?: Mapping;
    /**
     * Clocks per link. The panel's typical total, unless given.
     */
    hTotal?: number;
    /**
     * Lines. The panel's typical total, unless given.
     */
    vTotal?: number;
    /**
     * How a picture of another size is fitted to the panel. `contain`, unless given.
     */
    fit?: Fit;
    /**
     * Reverses the seven slots of every data lane, as Linux's `data-mirror` does.
     */
    mirror?: boolean;
    /**
     * Sends HS and VS pulses. Unless given, they are sent only if the panel's file says that it needs them.
     */
    syncs?: boolean;
};

/** A panel whose file gives a whole datasheet. */
export type Panel = PartialPanel & {
    vendor: string;
    display: {
        diagonalInch: Fact;
        pitchMm: Fact<Extent>;
        mode: Fact<string>;
    };
    mechanical: {
        outlineMm: Extent<Span>;
        thicknessMm: Span;
        bezelMm: Extent<Span> | null;
        activeMm: Extent<Fact>;
    };
    connector: Connector;
    supply: {
        voltageV: Span;
    };
    backlight: {
        strings: number;
        connector: Connector;
    };
    timing: {
        clock: Span;
        frameRateHz: Span;
        hTotal: Span;
        vTotal: Span;
        lineRateKhz: Span | null;
    };
    optical: {
        viewing: Viewing;
    };
};

export type PanelBacklight = {
    strings: number | null;
    /**
     * The voltage and the currents are those of one string.
     */
    voltageV: Limits;
    currentMa: Limits;
    absoluteCurrentMa: Limits;
    pulseCurrentMa: Limits | null;
    powerW: Limits;
    lifeHours: Limits;
    connector: Connector | null;
    driver?: BacklightDriver | null;
};

export type PanelClimate = {
    storageC: Limits;
    operatingC: Limits;
    maxHumidityPercent: Fact<number> | null;
    maxWetBulbC: Fact<number> | null;
};

export type PanelDisplay = {
    pixels: Fact<Extent<number>>;
    diagonalInch: Fact<number> | null;
    pitchMm: Fact<Extent<number>> | null;
    /**
     * "Normally white" or "Normally black".
     */
    mode: Fact<string> | null;
    ntscPercent: Fact<number> | null;
};

export type PanelLabel = {
    /**
     * As printed, with hyphens.
     */
    factoryPattern: string;
    /**
     * As printed, with hyphens; starts with `CM` or `11S`.
     */
    customerPattern: string;
    /**
     * Absent where the sheet gives none of its own.
     */
    modelCode: string | null;
    /**
     * A wrong model code that the sheet's label table shows, with the doubt about it as its meaning.
     */
    misprintedModelCode: LabelCode | null;
    supplier: LabelCode;
    /**
     * One character a month, January first.
     */
    months: string;
    /**
     * One character a day, the 1st first.
     */
    factoryDays: string;
    customerDays: string;
    icVendors: Array<LabelCode>;
    cellSites: Array<LabelCode>;
    moduleSites: Array<LabelCode>;
    ulFactories: Array<LabelCode>;
    source: Source;
};

export type PanelLvds = {
    /**
     * 1 or 2.
     */
    links: number;
    /**
     * Where a pin chooses the mapping, this is the one in use.
     */
    mapping: Fact<Mapping>;
    mappingSelect?: MappingSelect | null;
    needsSyncs?: Fact<boolean> | null;
    differentialMv: Limits;
    commonV: Limits;
    highThresholdMv: Fact<number> | null;
    lowThresholdMv: Fact<number> | null;
};

export type PanelMechanical = {
    outlineMm: Extent<PartialSpan<number>> | null;
    thicknessMm: PartialSpan<number> | null;
    bezelMm: Extent<PartialSpan<number>> | null;
    activeMm: Extent<Fact<number>> | null;
    weightG: Limits;
};

export type PanelOptical = {
    /**
     * Absent where the sheet gives no legible values.
     */
    chromaticity: Chromaticity | null;
    luminanceCdM2: Limits;
    contrast: Limits;
    riseMs: Limits | null;
    fallMs: Limits | null;
    /**
     * Without overdrive.
     */
    greyToGreyMs: Limits | null;
    uniformityPercent: Limits;
    uniformityPoints: Fact<number> | null;
    viewing: Viewing | null;
};

export type PanelSupply = {
    voltageV: PartialSpan<number> | null;
    absoluteV: Limits;
    rippleMv: Limits;
    rushA: Limits;
    /**
     * The rise time at which the rush current is measured.
     */
    rushRiseUs: Fact<number> | null;
    /**
     * The current, where it is given for no particular test pattern.
     */
    currentA?: Limits;
    whiteA: Limits;
    blackA: Limits;
    stripesA: Limits;
    /**
     * The frame rate at which the currents are measured.
     */
    currentAtHz: Fact<number> | null;
    powerW: Limits;
    dip: SupplyDip | null;
};

/**
 * Counted per link, as the sheets count.
 */
export type PanelTiming = {
    /**
     * In MHz.
     */
    clock: PartialSpan<number>;
    frameRateHz: PartialSpan<number>;
    hTotal: PartialSpan<number>;
    vTotal: PartialSpan<number>;
    hActive: number;
    vActive: number;
    lineRateKhz: PartialSpan<number> | null;
    porches?: PorchLimits | null;
    /**
     * The level during the sync pulse.
     */
    hsyncActive?: Fact<SignalLevel> | null;
    vsyncActive?: Fact<SignalLevel> | null;
    /**
     * Plus or minus, as a fraction of the clock period.
     */
    jitter: Fact<number> | null;
    skew: Fact<number> | null;
    /**
     * Plus or minus, as a fraction of the clock.
     */
    spread: Fact<number> | null;
    spreadMaxKhz: Fact<number> | null;
    /**
     * A limit on the clock with its spread included.
     */
    spreadCeilingMhz: Fact<number> | null;
    /**
     * Where the sheet limits the clocks of the last blank line.
     */
    lastLineRule: Source | null;
};

export type PanelTouch = {
    connector: Connector;
    /**
     * Both limits are always known.
     */
    supplyV: Span;
    absoluteV: Limits;
    activeMa: Fact<number>;
    activeMm: Fact<Extent<number>>;
    minReportRateHz: Fact<number>;
    /**
     * The 7-bit I²C address.
     */
    address: Fact<number>;
    report: TouchReportLayout;
    /**
     * Empty if the sheet has no I²C timing table.
     */
    i2cLimits: Array<I2cLimit>;
};

/**
 * Any panel. Only its resolution, links, mapping, clock and totals are sure to be known.
 */
export type PartialPanel = {
    model: string;
    vendor: string | null;
    /**
     * Its `compatible` strings in a device tree, the most specific first.
     */
    compatible?: Array<string>;
    /**
     * The three letters that stand for its maker in an EDID.
     */
    edidMaker?: string | null;
    /**
     * The whole sheet is preliminary.
     */
    preliminary: boolean;
    /**
     * The first entry of the revision history, as `2014-12` or `2014-08-05`.
     */
    firstIssued: string | null;
    display: PanelDisplay;
    mechanical: PanelMechanical;
    climate: PanelClimate;
    lvds: PanelLvds;
    connector: Connector | null;
    supply: PanelSupply;
    backlight: PanelBacklight;
    timing: PanelTiming;
    /**
     * T1 to T7, in ms.
     */
    sequenceMs: Array<Limits>;
    driverDelaysMs?: DriverWaits;
    optical: PanelOptical;
    touch: PanelTouch | null;
    label: PanelLabel | null;
    /**
     * The reason for each value that is assumed, by the key of its row, such as `lvds.links`.
     */
    assumed?: {
        [key in string]: string;
    };
    sections: Array<SheetSection>;
};

/**
 * A typical value, with each limit that is known.
 */
export type PartialSpan<T = number> = {
    min: T | null;
    typ: T;
    max: T | null;
    source: Source;
};

export type PatternEntry = {
    name: PatternName;
    title: string;
    purpose: string;
};

export type PatternName = "wiring" | "bars" | "ramps" | "checker" | "grid" | "walking-bits" | "white" | "black" | "stripes";

export type PictureComparison = {
    /**
     * The pattern that was recognised. Null if a picture was given.
     */
    pattern: PatternName | null;
    /**
     * Pixels that are in the capture more than once count each time.
     */
    comparedPixels: number;
    wrongPixels: number;
    firstWrong: WrongPixel | null;
    /**
     * The first and the last row of the picture that the capture holds, counted from 0.
     */
    rows: [
        number,
        number
    ];
};

export type PinFunction = {
    "pair": {
        lane: string;
        positive: boolean;
    };
} | "ground" | "supply" | "notConnected" | "ledAnode" | "ledCathode" | "signal";

/**
 * The rail of a supply pin, or the purpose of a control pin.
 */
export type PinRole = "logicSupply" | "backlightSupply" | "touchSupply" | "otherSupply" | "backlightEnable" | "backlightPwm" | "mappingSelect";

/**
 * In pixels of the whole panel, and in lines. The typical values add up to the blanking.
 */
export type PorchLimits = {
    hFront: PartialSpan<number>;
    hSync: PartialSpan<number>;
    hBack: PartialSpan<number>;
    vFront: PartialSpan<number>;
    vSync: PartialSpan<number>;
    vBack: PartialSpan<number>;
};

/**
 * How a mode's blanking is split, in whole-panel pixels and in lines.
 */
export type Porches = {
    hFront: number;
    hSync: number;
    hBack: number;
    vFront: number;
    vSync: number;
    vBack: number;
};

export type Reading = {
    /**
     * In the input's order, and never empty.
     */
    modes: Array<Mode>;
    findings: Array<Finding>;
    /**
     * What the input was taken for, such as `X modeline` or `EDID, xrandr mode`.
     */
    format: string;
};

export type Replacement = {
    /**
     * "no" with any error. "maybe" with any warning, or while anything is unchecked.
     */
    answer: ReplacementAnswer;
    /**
     * The answer in a sentence or two.
     */
    summary: string;
    /**
     * Errors first.
     */
    findings: Array<Finding>;
    /**
     * What was checked and needs no change.
     */
    matches: Array<string>;
    /**
     * What could not be checked, because a panel's file leaves it out or only assumes it.
     */
    unchecked: Array<string>;
    /**
     * Within spec on both panels, and as near the fitted panel's typical timing as possible.
     */
    commonTiming: LinkTiming | null;
};

export type ReplacementAnswer = "yes" | "maybe" | "no";

export type Severity = "error" | "warning" | "note";

export type SheetBlock = {
    "text": string;
} | {
    "list": Array<string>;
} | {
    "table": SheetTable;
} | {
    "figure": SheetFigure;
} | {
    "missing": string;
};

export type SheetCell = "absent" | "illegible" | {
    "number": {
        printed: string;
        value: number;
        preliminary: boolean;
    };
} | {
    "text": string;
};

export type SheetColumn = {
    title: string;
    role: ColumnRole;
};

export type SheetFigure = "outline" | "climate" | "block-diagram" | "lvds-connector" | "light-bar-connector" | "touch-connector" | "lvds-levels" | "power-dip" | "slot-map" | "colour-tool" | "de-timing" | "power-sequence" | "i2c-timing" | "gamut" | "viewing-angles" | "luminance-points";

export type SheetNote = {
    /**
     * `1` for "Note (1)"; empty for a note with no number.
     */
    label: string;
    text: string;
};

export type SheetRow = {
    /**
     * Unique in the sheet and safe in a URL. It is the row's key, if the row has one.
     */
    id: string;
    /**
     * What the row means. It is the same on every panel: `timing.clock`.
     */
    key: string | null;
    /**
     * One cell for each column.
     */
    cells: Array<SheetCell>;
    /**
     * Labels of the section's notes that the row cites; shown in its `Note` column.
     */
    notes: Array<string>;
    doubts: Array<Doubt>;
};

/**
 * Sections form a flat list, in printed order. A section's number gives its depth.
 */
export type SheetSection = {
    /**
     * As printed: `4.3.1`, `Appendix 1`, or empty for the revision history.
     */
    number: string;
    /**
     * Unique in the sheet and safe in a URL: `4.3.1`, `appendix-1`, `revisions`.
     */
    id: string;
    /**
     * What the section is about. It is the same on every panel: `pins`, `timing`, `label`.
     */
    topic: string;
    title: string;
    blocks: Array<SheetBlock>;
    notes: Array<SheetNote>;
    doubts: Array<Doubt>;
};

export type SheetTable = {
    /**
     * Unique in the sheet.
     */
    id: string;
    caption: string | null;
    columns: Array<SheetColumn>;
    rows: Array<SheetRow>;
};

export type ShipmentReport = {
    /**
     * One for each code, in the order of the file.
     */
    rows: Array<ShipmentRow>;
    /**
     * What concerns the list as a whole.
     */
    findings: Array<Finding>;
};

export type ShipmentRow = {
    /**
     * As `decodeLabel` gives it. Text that is not a code stays as it is in the list.
     */
    code: string;
    /**
     * Where it stands in the file, such as `line 7` or `sheet “June” row 7`.
     */
    place: string;
    model: string | null;
    findings: Array<Finding>;
};

export type ShownFault = {
    rgba: Uint8Array;
    /**
     * True if DE still frames the picture. If it does not, the panel has no stable picture, and
     * `rgba` holds only the pixels during which DE happens to be high.
     */
    locks: boolean;
};

export type SignalLevel = "low" | "high";

/**
 * Where a value is printed.
 */
export type Source = {
    /**
     * The section number, such as `4.5`.
     */
    section: string;
    /**
     * The id of the row or section, for links.
     */
    anchor: string;
    /**
     * Printed in parentheses.
     */
    preliminary: boolean;
};

/** A typical value with both of its limits. */
export type Span = PartialSpan & {
    min: number;
    max: number;
};

export type SupplyDip = {
    lowV: number;
    highV: number;
    maxMs: number;
    source: Source;
};

/**
 * Where the pulses are: HS in clocks of every line, and VS in whole lines. The ends are exclusive.
 */
export type Syncs = {
    hStart: number;
    hEnd: number;
    vStart: number;
    vEnd: number;
    /**
     * HS is low during its pulse and high otherwise. Left out when HS is active high.
     */
    hActiveLow?: boolean;
    /**
     * The same for VS.
     */
    vActiveLow?: boolean;
};

export type TimingFormat = "dts" | "drm" | "modeline" | "edid" | "verilog" | "json" | "fb_videomode" | "fbset";

/**
 * What is wanted of a timing. Clocks are whole-panel, as a source counts them.
 */
export type TimingWant = {
    frameRateHz?: number;
    /**
     * The one clock that the source can make.
     */
    pixelClockMhz?: number;
    maxPixelClockMhz?: number;
    /**
     * The source makes only multiples of this.
     */
    clockStepMhz?: number;
    /**
     * The source divides this clock by a whole number.
     */
    parentClockMhz?: number;
    /**
     * The source makes these clocks.
     */
    pixelClocksMhz?: Array<number>;
};

export type TouchCapture = {
    format: string;
    packets: Array<TouchPacket>;
    other: Array<TouchTraffic>;
    /**
     * The range that a USB device or a Linux driver announces. Null for I²C.
     */
    range: TouchRange | null;
    findings: Array<Finding>;
};

/**
 * A finger's position, in the controller's counts.
 */
export type TouchContact = {
    id: number;
    x: number;
    y: number;
};

export type TouchOptions = {
    /**
     * Turns sample numbers, such as those of sigrok and PulseView, into times.
     */
    sampleRateHz?: number;
    /**
     * The first and last X count on the glass. A contact outside gives a finding.
     */
    xRange?: [
        number,
        number
    ];
    /**
     * The same for Y.
     */
    yRange?: [
        number,
        number
    ];
};

export type TouchPacket = {
    contacts: Array<TouchContact>;
    /**
     * The formula is assumed: the sum of the bytes before the checksum. True for USB and Linux events, which have none.
     */
    checksumOk: boolean;
    /**
     * One for each of `contacts`: from 0 to 15, or to 255 in a 55-byte report. Null in other reports.
     */
    sizes: Array<number> | null;
    /**
     * The pressed buttons, counted from 1.
     */
    buttons: Array<number>;
    /**
     * In bytes: 35, 40 or 55 on I²C, all reports of the frame on USB, and 0 for Linux events.
     */
    length: number;
    /**
     * In seconds, as the capture counts them.
     */
    time: number | null;
};

export type TouchPacketInput = {
    contacts: Array<TouchContact>;
    sizes?: Array<number> | null;
    buttons?: Array<number>;
    length?: number;
};

/**
 * The first and the last count of each axis.
 */
export type TouchRange = {
    x: [
        number,
        number
    ];
    y: [
        number,
        number
    ];
};

/**
 * Bytes count from 1, as in the sheet.
 */
export type TouchReportLayout = {
    header: number;
    contacts: number;
    /**
     * Holds the bits of contacts 0 to 7; the next byte holds the rest and the finger count.
     */
    idByte: number;
    firstContactByte: number;
    coordinateBits: number;
    buttonByte: number;
    buttons: number;
    /**
     * The last byte of the sheet's table.
     */
    checksumByte: number;
    /**
     * The length that the sheet's text gives.
     */
    longLength: number;
    source: Source;
};

/**
 * Bus bytes that are not a touch report.
 */
export type TouchTraffic = {
    kind: Exclude<TouchTrafficKind, "report">;
    bytes: Uint8Array;
    /**
     * The 7-bit address.
     */
    address: number | null;
    write: boolean;
    time: number | null;
};

export type TouchTrafficKind = "report" | "short-read" | "partial" | "unknown" | "padding" | "address-byte" | "other-device" | "refused" | "probe" | "write" | "hello" | "recovery" | "calibrated" | "wait" | "alive" | "command" | "reply" | "queue-header";

export type Verdict = {
    /**
     * No finding is an error.
     */
    ok: boolean;
    frameRateHz: number;
    lineRateKhz: number;
    findings: Array<Finding>;
    /**
     * With `per-link-numbers`: the mode as it should have been written.
     */
    corrected?: Mode;
};

export type Viewing = {
    /**
     * The contrast ratio that still holds at these angles.
     */
    minContrast: number;
    degrees: ViewingAngles;
};

export type ViewingAngles = {
    "total": {
        horizontal: Limits;
        vertical: Limits;
    };
} | {
    "perSide": {
        horizontal: [
            Limits,
            Limits
        ];
        vertical: [
            Limits,
            Limits
        ];
    };
};

export type WrongPixel = {
    x: number;
    y: number;
    /**
     * Six hex digits, as in `C83A65`.
     */
    expected: string;
    received: string;
};
