// The shapes of what the API sends and a report holds, for the type checker. /q/openapi describes the API in full.

type Pair = [number, number];
type Counts = Record<string, number>;

interface Parameter {
  mean: number;
  sd: number;
  median: number;
  interval68: Pair;
  interval95: Pair;
  note?: string;
}

interface Estimate {
  analysis: string;
  sequence: number;
  /** Absent in a report. */
  time?: string;
  n: number;
  cosmology: string;
  contaminant: string;
  sample: string;
  likelihood?: string;
  blinded?: boolean;
  settingsDigest?: string;
  probes?: string[];
  errors: string;
  parameters: Record<string, Parameter>;
  priors: Record<string, string>;
  errorBudget?: Record<string, Errors>;
  logEvidence?: number;
  cut: Counts;
  redshifts?: {stated: number, fitted: number};
  biasCorrection: {applied: string, objects: number, simulation?: Simulation};
  deadLetters?: Counts;
  messages?: Counts;
  probeTension?: Tension;
  splits?: Splits;
  diagnostics: {ess: number, particles: number, refreshes: number, acceptance: number, moved: number, lag?: number, converged?: boolean};
  comparison?: {reference: string, areaRatio: number, shiftSigmas: number, pValue?: number, logBayesFactor?: number, deltaChi2?: number};
  health: {
    drift: {alarm: boolean, window: number, offset: number, significance: number};
    atPriorEdge: Record<string, string>;
    residuals: {zMin: number, zMax: number, mean: number, error: number}[];
    calibration?: CalibrationBin[];
    subsurveys?: Subsurvey[];
    checks?: {name: string, passed: boolean, detail: string}[];
    withheld?: boolean;
    systematics?: Counts;
  };
}

interface Tension {
  sigmas: number;
  pValue: number;
  pValueAmongTried?: number;
}

type Moments = Record<string, {mean: number, sd: number}>;

interface Splits {
  n: number;
  tried: number;
  pValue?: number;
  parameters: Moments;
  tests: {name: string, note?: string, tension?: Tension, sides: {label: string, n: number, parameters?: Moments, failure?: string}[]}[];
}

interface Simulation {
  objects: number;
  subsurveys: {name: string, knots: {z: number, offset: number, error: number}[]}[];
}

interface Errors {
  statistical: number;
  systematic: number;
  total: number;
  bySystematic: Counts;
}

interface CalibrationBin {
  n: number;
  stated: number;
  rescaled: number;
  posterior: number;
}

interface Form {
  contaminant: string;
  probability: number;
  logEvidence: number;
  deltaChi2: number;
  n: number;
}

type Quantity = 'residual' | 'x1' | 'c';

interface Subsurvey {
  name: string;
  n: number;
  disagrees: string[];
  depth?: number;
  bins: ({zMin: number, zMax: number} & Record<Quantity, {observed: number, predicted: number, error: number}>)[];
  selection?: {mB: number, found: number, interval68: Pair}[];
}

interface Described {
  name: string;
  role: string;
  group: string;
  symbol: string;
  caption: string;
}

interface Analysis {
  estimate: Estimate;
  contaminants: {expectedNonIa: number, uncorrectedExpectedNonIa?: number, unconfirmed: number, forms?: Form[]};
  title: string;
  warnings: {grave: boolean, text: string}[];
  hasSamples: boolean;
  parameters: Described[];
  plane: string[];
}

interface Status {
  time: string;
  role: string;
  ready: boolean;
  brokerReachable: boolean;
  loginRefused: boolean;
  lag?: number;
  rate?: number;
  building: string[];
  failures: Record<string, string>;
  truth: Counts;
  waiting: Counts;
  sources: Record<string, boolean>;
  deadLetters: {time: number, reason: string, detail: string, topic: string, partition: string, offset: string}[];
}

interface Update {
  status: Status;
  analyses: Analysis[];
}

interface PlottedObject {
  survey: string;
  id: string;
  z: number;
  /** Absent while blinded. */
  mu?: number;
  residual: number;
  posteriorPIa: number;
}

interface CurvePoint {
  z: number;
  ia: number[];
  offsets: number[][];
}

interface NotableObject extends PlottedObject {
  pull: number;
  pIa?: number;
  parameter: string;
  influence: number;
}

interface Notable {
  n: number;
  sequence: number;
  outliers: NotableObject[];
  influential: NotableObject[];
  contaminants: NotableObject[];
}

/** An epoch is its days from the peak, its flux and its error. */
interface LightCurve {
  survey: string;
  id: string;
  peakMjd: number;
  x1: number;
  c: number;
  chi2: number;
  dof: number;
  zp: number;
  bands: {band: string, used?: number[][], unused?: number[][], rejected?: number[][], model?: number[][]}[];
}

interface CurvesReport {
  command: string;
  offered: number;
  objects: {survey: string, id: string, fault: string, curve?: LightCurve}[];
}

interface Hubble {
  n: number;
  outliersPending?: boolean;
  blinded?: boolean;
  objects: PlottedObject[];
  curves: CurvePoint[];
}

interface HistoryPoint {
  time: number;
  n: number;
  parameters: Record<string, number[]>;
}

/** What each route answers when it succeeds. */
interface Answers {
  samples: Record<string, number[][]>;
  status: Status;
  notable: Notable;
  'light-curve': LightCurve;
  history: HistoryPoint[];
  hubble: Hubble;
  [object: `objects/${string}`]: Record<string, string | number | boolean | string[]>;
  waiting: {objects: {survey: string, id: string, epochs: number, lacks: string[], reason?: string}[], next?: string, restoring?: boolean};
}

interface ReportedAnalysis extends Analysis {
  /** Equally weighted draws of each parameter, all in the same order. */
  samples: Record<string, number[]>;
  latex: Record<string, string>;
  notable: Notable;
  hubble: Hubble;
}

interface FitReport {
  analyses: ReportedAnalysis[];
  data: string;
  command: string;
  version: string;
  checksums: Record<string, string>;
  messages: string[];
}

/** An SVG element, and a selection of one or more with whatever data. */
type Drawing = import('d3').Selection<any, any, any, any>;
type Scale = import('d3').ScaleContinuousNumeric<number, number> | import('d3').ScaleTime<number, number>;
type Box = {left: number, top: number, right: number, bottom: number};
type LegendEntry = {text: string, colour: string, dash?: string, mark?: string};

type Tick = {at: number, labelAt: number, half: number, text: string};

/** Why the service is not heard. */
type Silence = 'lost' | 'refused';

/** How grave it is, and its text. */
type Problem = ['alarm' | 'caution' | 'fine', string];
