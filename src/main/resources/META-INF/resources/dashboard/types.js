// The shapes of what the API sends, for editors and readers. /q/openapi describes them in full.

/**
 * @typedef {{mean: number, sd: number, median: number, interval68: number[], interval95: number[]}} Parameter
 * @typedef {{analysis: string, sequence: number, time: string, n: number, cosmology: string, contaminant: string,
 *     sample: string, parameters: Record<string, Parameter>, priors: Record<string, string>, cut: Record<string, number>,
 *     biasCorrection: {applied: string, objects: number}, deadLetters: Record<string, number>,
 *     diagnostics: Record<string, number>, comparison?: {areaRatio: number},
 *     health: {drift: {alarm: boolean, window: number, offset: number, significance: number},
 *         atPriorEdge: Record<string, string>, residuals: Record<string, number>[],
 *         calibration?: Record<string, number>[], subsurveys?: Subsurvey[], warnings?: string[],
 *         systematics?: Record<string, number>},
 *     likelihood?: string, blinded?: boolean, probes?: string[], errors: string,
 *     errorBudget?: Record<string, Errors>}} Estimate
 * @typedef {{statistical: number, systematic: number, total: number, bySystematic: Record<string, number>}} Errors
 * @typedef {{expectedNonIa: number, unconfirmed: number,
 *     forms?: {contaminant: string, probability: number, deltaChi2: number}[]}} Contaminants
 * @typedef {{observed: number, predicted: number, error: number}} Check
 * @typedef {{name: string, n: number, disagrees: string[], depth?: number,
 *     bins: {zMin: number, zMax: number, n: number, residual: Check, x1: Check, c: Check}[],
 *     selection?: {mB: number, found: number, interval68: number[]}[]}} Subsurvey
 * @typedef {{name: string, role: string, group: string, symbol: string, caption: string}} Described
 * @typedef {{estimate: Estimate, contaminants: Contaminants, hasSamples: boolean, parameters: Described[],
 *     plane: string[]}} Analysis
 * @typedef {{time: string, role: string, ready: boolean, brokerReachable: boolean, lag?: number, rate?: number,
 *     truth: Record<string, number>, waiting: Record<string, number>, sources: Record<string, boolean>,
 *     deadLetters: {time: number, reason: string, detail: string, topic: string, partition: string,
 *         offset: string}[]}} Status
 * @typedef {{status: Status, analyses: Analysis[]}} Update
 * @typedef {{survey: string, id: string, z: number, mu: number, residual: number, posteriorPIa: number}} PlottedObject
 * @typedef {{objects: PlottedObject[], curves: {z: number, ia: number[], offsets: number[][]}[]}} Hubble
 * @typedef {{time: number, n: number, parameters: Record<string, number[]>}} HistoryPoint
 * @typedef {import('d3').Selection} Selection
 * @typedef {import('d3').AxisScale} Scale
 */
export {};
