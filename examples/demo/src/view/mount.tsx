import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './app.js';

export function mount(): void {
  createRoot(document.getElementById('root')!).render(
    <StrictMode>
      <App />
    </StrictMode>,
  );
}
