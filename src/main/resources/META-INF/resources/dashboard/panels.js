// The panels that need nothing but an estimate, which the dashboard and the report share.

import {showBudget} from './budget.js';
import {drawChecks} from './checks.js';
import {drawContaminants} from './contaminants.js';
import {drawOffsets} from './offsets.js';
import {drawSplits} from './splits.js';

/** @param {Analysis} analysis */
export function drawPanels(analysis) {
  showBudget(analysis);
  drawSplits(analysis);
  drawOffsets(analysis.estimate);
  drawChecks(analysis.estimate);
  drawContaminants(analysis);
}
