// Writes a report of each entry point's types to api/. With --check it compares instead, and writes nothing there.
// Either way it fails if a part of the API lacks its doc comment.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { missingComments } from './doc-comments.mjs';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const REPORTS = join(ROOT, 'api');
const SCRATCH = join(ROOT, 'target', 'api');
const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** Emits the declarations as the build does, but apart from dist, which may be stale or in use. */
function emitDeclarations() {
  rmSync(SCRATCH, { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const args = ['-p', 'tsconfig.build.json', '--emitDeclarationOnly', '--outDir', join(SCRATCH, 'dist')];
  execFileSync(process.execPath, [tsc, ...args], { cwd: ROOT, stdio: 'inherit' });
}

function extract(name, declarations, problems) {
  const entry = join(SCRATCH, declarations);
  const flatName = name.replaceAll('/', '-');
  const reportFileName = `${flatName}.api.md`;
  const compilerOptions = { target: 'ES2022', module: 'nodenext', strict: true, skipLibCheck: true, types: ['node'] };
  const silent = { logLevel: 'none', addToApiReportFile: false };
  const config = ExtractorConfig.prepare({
    packageJson: { name: flatName, version: manifest.version },
    packageJsonFullPath: join(ROOT, 'package.json'),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      // Types that exports refer to are part of the promise, whether or not they can be imported.
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName,
        reportFolder: SCRATCH,
        reportTempFolder: join(SCRATCH, 'draft'),
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: { default: silent, 'ae-wrong-input-file-type': { logLevel: 'error' } },
        tsdocMessageReporting: { default: silent },
      },
    },
  });
  Extractor.invoke(config, {
    localBuild: true,
    messageCallback(message) {
      message.handled = true;
      if (message.logLevel === 'error') problems.push(`${name}: ${message.formatMessageWithLocation(ROOT)}`);
    },
  });
  const report = readFileSync(join(SCRATCH, reportFileName), 'utf8').replace(`"${flatName}"`, `"${name}"`);
  // Comments are checked apart from the report, which then changes only when a type does.
  return [reportFileName, report.replace(/^ *\/\/ \(undocumented\)\n| \(undocumented\)$/gm, '')];
}

/** The declarations of a pattern such as `./languages/*`, joined in one file so that they get one report. */
function joined(pattern) {
  const folder = posix.dirname(pattern);
  const names = readdirSync(join(SCRATCH, folder)).filter((file) => file.endsWith('.d.ts'));
  const lines = names.map((file) => `export * from './${posix.basename(folder)}/${file.replace('.d.ts', '.js')}';`);
  writeFileSync(join(SCRATCH, `${folder}.d.ts`), lines.join('\n'));
  return `${folder}.d.ts`;
}

/** Leaves out what an entry point shares with the given reports, so that a change shows in one report. */
function withoutBorrowed(report, lenders) {
  const declarations = (text) => text.split(/^(?=\/\/ @|\/\/ \(No @|```$)/m);
  // Types of one name are told apart as `Name_2`, and which of them gets the number differs from report to report.
  const essence = (text) => text.replace(/^export /m, '').replace(/\b([A-Z]\w*)_\d+\b/g, '$1');
  const borrowed = new Set(lenders.flatMap(declarations).filter((text) => text.startsWith('// @')).map(essence));
  return declarations(report).filter((text) => !borrowed.has(essence(text))).join('');
}

function compare(file, report, problems) {
  const path = join(REPORTS, file);
  const committed = existsSync(path) ? readFileSync(path, 'utf8').replaceAll('\r\n', '\n') : '';
  if (committed === report) return;
  const [before, after] = [committed.split('\n'), report.split('\n')];
  const at = [...after, undefined].findIndex((line, index) => line !== before[index]);
  const change = `  - ${before[at] ?? ''}\n  + ${after[at] ?? ''}`;
  problems.push(`api/${file}:${at + 1} is out of date. If the change is meant, run npm run api.\n${change}`);
}

const check = process.argv.includes('--check');
const problems = [];
emitDeclarations();
const entries = Object.entries(manifest.exports)
  .filter(([path]) => path !== './package.json')
  .map(([path, { types }]) => ({
    name: posix.join(manifest.name, path.replace('/*', '')),
    declarations: types.includes('*') ? joined(types) : types,
  }));
problems.push(...missingComments(join(SCRATCH, 'dist'), entries.map((entry) => join(SCRATCH, entry.declarations))));

const whole = new Map(entries.map(({ name, declarations }) => extract(name, declarations, problems)));
// The reports whose types other entry points use. Each of them borrows only from those before it.
const LENDERS = ['', '-remote', '-sync'].map((suffix) => `${manifest.name}${suffix}.api.md`);
const reports = new Map([...whole].map(([file, report]) => {
  const lenders = LENDERS.includes(file) ? LENDERS.slice(0, LENDERS.indexOf(file)) : LENDERS;
  return [file, withoutBorrowed(report, lenders.map((lender) => whole.get(lender)))];
}));
const stale = (existsSync(REPORTS) ? readdirSync(REPORTS) : []).filter((file) => !reports.has(file));

if (check) {
  for (const [file, report] of reports) compare(file, report, problems);
  for (const file of stale) problems.push(`api/${file} belongs to no entry point. Run npm run api.`);
} else {
  mkdirSync(REPORTS, { recursive: true });
  for (const [file, report] of reports) writeFileSync(join(REPORTS, file), report);
  for (const file of stale.filter((name) => name.endsWith('.api.md'))) rmSync(join(REPORTS, file));
}

for (const problem of problems) console.error(problem);
console.log(`${check ? 'Checked' : 'Wrote'} ${[...reports.keys()].join(', ')}. Problems: ${problems.length}.`);
process.exitCode = problems.length > 0 ? 1 : 0;
