// Writes a report of each entry point's types to api/. With --check it compares instead, and writes nothing there.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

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
  for (const [, declaration] of report.matchAll(/^\/\/ @.*\(undocumented\)\n(export .*)/gm)) {
    problems.push(`${name}: no doc comment on: ${declaration}`);
  }
  return [reportFileName, report];
}

/** The declarations of a pattern such as `./languages/*`, joined in one file so that they get one report. */
function joined(pattern) {
  const folder = posix.dirname(pattern);
  const names = readdirSync(join(SCRATCH, folder)).filter((file) => file.endsWith('.d.ts'));
  const lines = names.map((file) => `export * from './${posix.basename(folder)}/${file.replace('.d.ts', '.js')}';`);
  writeFileSync(join(SCRATCH, `${folder}.d.ts`), lines.join('\n'));
  return `${folder}.d.ts`;
}

/** Leaves out what an entry point shares with the main one, so that a change shows in one report. */
function withoutBorrowed(report, main) {
  const declarations = (text) => text.split(/^(?=\/\/ @|\/\/ \(No @|```$)/m);
  const inMain = declarations(main).filter((text) => text.startsWith('// @'));
  const borrowed = new Set(inMain.flatMap((text) => [text, text.replace(/^export /m, '')]));
  return declarations(report).filter((text) => !borrowed.has(text)).join('');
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
const reports = new Map(
  Object.entries(manifest.exports)
    .filter(([path]) => path !== './package.json')
    .map(([path, { types }]) =>
      extract(posix.join(manifest.name, path.replace('/*', '')), types.includes('*') ? joined(types) : types, problems),
    ),
);
const MAIN = `${manifest.name}.api.md`;
for (const [file, report] of reports) {
  if (file !== MAIN) reports.set(file, withoutBorrowed(report, reports.get(MAIN)));
}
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
