import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { store } from './data.js';
import { App } from './view/app.js';

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);

// The panel is a chunk of its own. An application would load it only in development.
void import('neartime/devtools').then(({ inspect }) => inspect(store, { open: false }));
