import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { ROOT } from '../examples/run-example.js';
import { succeed } from './project.js';

/** Builds and packs the library once for all test files, which get the path from `inject('tarball')`. */
export default async function pack(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), 'neartime-tarball-'));
  const output = await succeed(ROOT, 'npm', 'pack', '--silent', '--pack-destination', folder);
  project.provide('tarball', join(folder, output.trim().split('\n').at(-1)!));
  return () => rmSync(folder, { recursive: true, force: true });
}
