/** Runs the conformance page: `npm run conformance -- [chromium|firefox] [--filter text] [--json file]`. */
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { collectReport } from './browser/report.js';
import { judge } from './test/outcomes.js';

const STATES = { pass: 'passed', fail: 'failed', unsupported: 'skipped' } as const;

interface Report {
  userAgent: string;
  error?: string;
  results: { name: string; outcome: keyof typeof STATES; reason?: string }[];
}

const { values, positionals } = parseArgs({
  options: { filter: { type: 'string' }, json: { type: 'string' } },
  allowPositionals: true,
});
const [name = 'chromium'] = positionals;
if (name !== 'chromium' && name !== 'firefox') {
  console.error(`There is no browser "${name}". Pass chromium or firefox.`);
  process.exit(2);
}

const report = await collectReport<Report>(
  name,
  `/demo/conformance.html?report&filter=${encodeURIComponent(values.filter ?? '')}`,
  15,
);
if (values.json) writeFileSync(values.json, JSON.stringify(report, null, 2));
for (const { name, outcome, reason } of report.results)
  if (outcome !== 'pass') console.log(`${outcome}: ${name}\n  ${reason}`);
console.log(report.userAgent);
const outcomes = report.results.map(({ name, outcome }) => ({ title: name, state: STATES[outcome] }));
if (report.error) console.error(report.error);
process.exit(judge(`conformance in ${name}`, outcomes) || Number(!!report.error));
