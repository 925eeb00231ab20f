import { ingest, type Store } from 'neartime';
import moviesUrl from 'vega-datasets/data/movies.json?url';

export interface Film {
  id: number;
  title: string;
  director: string | null;
  year: number;
  genre: string | null;
  certificate: string | null;
  rating: number | null;
  votes: number | null;
}

interface Movie {
  Title: string | number | null;
  Director: string | null;
  'Release Date': string;
  'Major Genre': string | null;
  'MPAA Rating': string | null;
  'IMDB Rating': number | null;
  'IMDB Votes': number | null;
}

function filmOf(movie: Movie, id: number): Film {
  const year = Number(movie['Release Date'].slice(-4));
  return {
    id,
    title: String(movie.Title),
    director: movie.Director,
    // The data ends in 2011, and has some early films a century late.
    year: year > 2011 ? year - 100 : year,
    genre: movie['Major Genre'],
    certificate: movie['MPAA Rating'],
    rating: movie['IMDB Rating'],
    votes: movie['IMDB Votes'],
  };
}

/** Fills the index `films`, and makes it searchable. */
export async function loadFilms(store: Store): Promise<void> {
  const response = await fetch(moviesUrl);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const movies: Movie[] = await response.json();
  const films = store.createIndex<Film>('films', {
    mappings: {
      properties: {
        title: { type: 'text', analyzer: 'folding' },
        director: { type: 'text', analyzer: 'folding' },
        genre: { type: 'keyword' },
        certificate: { type: 'keyword' },
        rating: { type: 'double' },
      },
    },
  });
  await ingest(films, movies.filter(({ Title }) => Title !== null).map(filmOf));
  films.refresh();
}
