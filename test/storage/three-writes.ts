// A program that flushes three writes to the directory given as its last argument, or prints why it cannot.
import { createStore } from 'neartime';
import { fileStorage } from 'neartime/node';

const index = createStore({ storage: fileStorage(process.argv.at(-1)!) }).createIndex('docs');
index.on('error', (error) => console.log((error as Error).message));
try {
  for (const id of ['x', 'y', 'z']) {
    index.put({ id });
    await index.flush();
  }
  await index.close();
} catch {
  // The error event has printed it.
}
