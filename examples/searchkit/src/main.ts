import instantsearch from 'instantsearch.js';
import {
  clearRefinements,
  configure,
  hits,
  numericMenu,
  pagination,
  refinementList,
  searchBox,
  sortBy,
  stats,
} from 'instantsearch.js/es/widgets';
import { createStore } from 'neartime';
import { type Film, loadFilms } from './films.js';
import { searchClient } from './search-client.js';

const store = createStore();
const status = document.querySelector('#stats')!;
await loadFilms(store).catch((error: Error) => {
  status.textContent = `The films could not be loaded: ${error.message}`;
  throw error;
});
status.textContent = '';

const search = instantsearch({
  indexName: 'films',
  searchClient: searchClient(store),
  routing: true,
  future: { preserveSharedStateOnUnmount: true },
});

search.addWidgets([
  configure({ hitsPerPage: 12 }),
  searchBox({ container: '#search-box', placeholder: 'Title or director', showSubmit: false, showReset: false }),
  clearRefinements({ container: '#clear', templates: { resetLabel: () => 'Clear the filters' } }),
  refinementList({ container: '#genre', attribute: 'genre', limit: 12, sortBy: ['count:desc', 'name:asc'] }),
  refinementList({ container: '#certificate', attribute: 'certificate', limit: 12, sortBy: ['name:asc'] }),
  numericMenu({
    container: '#rating',
    attribute: 'rating',
    items: [{ label: 'Any' }, { label: '7 or more', start: 7 }, { label: '8 or more', start: 8 }],
  }),
  stats({ container: '#stats', templates: { text: ({ nbHits }) => `${nbHits} ${nbHits === 1 ? 'film' : 'films'}` } }),
  sortBy({
    container: '#sort',
    items: [
      { label: 'Best match', value: 'films' },
      { label: 'Highest rated', value: 'films_by_rating' },
      { label: 'Newest', value: 'films_by_year' },
    ],
  }),
  hits<Film>({
    container: '#hits',
    templates: {
      // `html` builds elements, and what is put into it stays text. A template that returned a string would not.
      item: (hit, { html, components: { Highlight } }) => html`
        <h2><${Highlight} hit=${hit} attribute="title" /></h2>
        <p class="director"><${Highlight} hit=${hit} attribute="director" /></p>
        <p>
          ${[hit.year, hit.genre, hit.certificate, hit.rating && `★\u00a0${hit.rating}`].filter(Boolean).join(' · ')}
        </p>
      `,
      empty: ({ query }, { html }) => html`No film matches${query && html` <q>${query}</q>`}.`,
    },
  }),
  pagination({ container: '#pages', padding: 2 }),
]);
search.start();
