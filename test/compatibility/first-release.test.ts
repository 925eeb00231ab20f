import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compilerOptions } from '../docs/compile.js';
import { ROOT, runBundled } from '../examples/run-example.js';

const PROGRAM = join(ROOT, 'test/compatibility/first-release.ts');

test('a program written for the first release compiles', () => {
  const program = ts.createProgram([PROGRAM], compilerOptions());
  const errors = program.getSemanticDiagnostics(program.getSourceFile(PROGRAM));
  expect(ts.formatDiagnostics(errors, ts.createCompilerHost({}))).toBe('');
});

test('it runs, with no warning', async () => {
  const { status, stdout, stderr } = await runBundled({ entryPoints: [PROGRAM] });
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: 'a 2024,b 2024,c 2024\n', stderr: '' });
});
