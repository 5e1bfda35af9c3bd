/** Runs the conformance page: `npm run conformance -- [chromium|firefox] [--filter text] [--json file]`. */
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { collectReport } from './browser/report.js';

interface Report {
  userAgent: string;
  error?: string;
  results: { name: string; outcome: string; reason?: string }[];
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
const count = (outcome: string): number => report.results.filter((result) => result.outcome === outcome).length;
if (values.json) writeFileSync(values.json, JSON.stringify(report, null, 2));
for (const { name, outcome, reason } of report.results)
  if (outcome !== 'pass') console.log(`${outcome}: ${name}\n  ${reason}`);
if (report.error) console.error(report.error);
console.log(
  `${report.userAgent}\nConformance: pass ${count('pass')}, fail ${count('fail')}, not supported ${count('unsupported')}`,
);
process.exit(report.error || count('fail') ? 1 : 0);
