import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { ROOT } from '../examples/run-example.js';
import { succeed } from './project.js';

/** Builds and packs the library into a folder, and returns the tarball's path. */
export async function pack(folder: string) {
  const output = await succeed(ROOT, 'npm', 'pack', '--silent', '--pack-destination', folder);
  return join(folder, output.trim().split('\n').at(-1)!);
}

/** Packs once for all test files, which get the path from `inject('tarball')`. */
export default async function setup(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), 'neartime-tarball-'));
  project.provide('tarball', await pack(folder));
  return () => rmSync(folder, { recursive: true, force: true });
}
