import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../examples/run-example.js';
import { inTemporaryFolder } from '../examples/execute.js';
import { Project } from '../package/project.js';
import { pack } from '../package/tarball.js';

const ANGULAR = ['common', 'compiler', 'core', 'platform-browser', 'platform-server'].map((it) => `@angular/${it}@19`);
const REACT = ['react@18', 'react-dom@18', '@types/react@18'];
const SUITES = [
  'bindings', 'support', 'remote/setup.ts', 'remote/fake-cluster.ts', 'sync/backend.ts', 'types/bindings.test-d.ts',
];
const TOOLS = ['zone.js@0.15', 'vitest@4', 'jsdom@26', 'typescript@5.5', '@types/node@20'];

test('the packed bindings pass their suites and type tests with React 18 and Angular 19', () =>
  inTemporaryFolder(async (folder) => {
    const project = await new Project(folder).install(await pack(folder), ...REACT, ...ANGULAR, ...TOOLS);
    for (const path of SUITES) {
      cpSync(join(ROOT, 'test', path), join(folder, 'test', path), { recursive: true });
    }
    // The fake cluster imports two internal modules, which must be those of the installed package.
    symlinkSync(join(folder, 'node_modules/neartime/dist'), join(folder, 'src'));
    const compilerOptions = { target: 'ES2022', module: 'nodenext', strict: true, noEmit: true, skipLibCheck: true };
    project.write({ 'tsconfig.json': JSON.stringify({ compilerOptions, include: ['test/types'] }) });

    expect(await project.run(project.bin('tsc'))).toBe('');
    expect(await project.run(project.bin('vitest'), 'run', '--testTimeout=120000')).toMatch(/Test Files +3 passed/);
  }), 600_000);
