const SYNONYMS = ['tv, television', 'usa, united states, united states of america', 'colour => color', 'i pod => ipod'];

const chain = (tokenizer: string, ...filter: string[]) => ({ tokenizer, filter });

/** Analysers that use each part of `settings.analysis` which a server without plugins has too. */
export const ANALYSIS = {
  char_filter: {
    signs: { type: 'mapping', mappings: ['& => and', 'C++ => cpp', '- =>'] },
    digits: { type: 'pattern_replace', pattern: '(\\d+)-(?=\\d)', replacement: '$1_' },
  },
  tokenizer: {
    starts: { type: 'edge_ngram', min_gram: 2, max_gram: 5, token_chars: ['letter', 'digit'] },
    trigrams: { type: 'ngram', min_gram: 2, max_gram: 3 },
    commas: { type: 'pattern', pattern: ',\\s*' },
    groups: { type: 'char_group', tokenize_on_chars: ['whitespace', '-'] },
    domains: { type: 'path_hierarchy', delimiter: '.', reverse: true },
  },
  filter: {
    starts: { type: 'edge_ngram', min_gram: 1, max_gram: 4, preserve_original: true },
    trigrams: { type: 'ngram', min_gram: 3, max_gram: 3 },
    both: { type: 'asciifolding', preserve_original: true },
    few: { type: 'stop', stopwords: ['The', 'and'], ignore_case: true },
    flat: { type: 'synonym', synonyms: ['tv, television', 'colour => color', 'i pod => ipod'] },
    graph: { type: 'synonym_graph', synonyms: SYNONYMS },
    joined: { type: 'word_delimiter_graph', catenate_words: true, catenate_numbers: true, preserve_original: true },
    short: { type: 'length', min: 3, max: 8 },
    plural: { type: 'stemmer', language: 'minimal_english' },
    exceptions: { type: 'stemmer_override', rules: ['mice, mouses => mouse'] },
    marked: { type: 'keyword_marker', keywords: ['running'] },
    vowels: { type: 'pattern_replace', pattern: '[aeiou]+', replacement: '_' },
  },
  analyzer: {
    markup: { ...chain('standard', 'lowercase'), char_filter: ['html_strip', 'digits', 'signs'] },
    edge_tokens: chain('starts', 'lowercase'),
    gram_tokens: chain('trigrams'),
    listed: chain('commas', 'trim', 'uppercase', 'unique'),
    grouped: chain('groups', 'reverse', 'truncate'),
    paths: chain('path_hierarchy'),
    domains: chain('domains'),
    edges: chain('standard', 'lowercase', 'starts'),
    grams: chain('letter', 'trigrams'),
    folded: chain('whitespace', 'both', 'few'),
    flat: chain('standard', 'lowercase', 'flat'),
    graph: chain('standard', 'lowercase', 'graph'),
    flattened: chain('standard', 'lowercase', 'graph', 'flatten_graph'),
    split: chain('whitespace', 'word_delimiter', 'lowercase'),
    split_graph: chain('whitespace', 'word_delimiter_graph'),
    joined: chain('whitespace', 'joined', 'lowercase'),
    pairs: chain('standard', 'lowercase', 'shingle'),
    plural: chain('lowercase', 'short', 'plural', 'vowels'),
    stems: chain('standard', 'lowercase', 'elision', 'exceptions', 'marked', 'porter_stem'),
    stopping: { type: 'standard', stopwords: '_english_' },
  },
  normalizer: { plain: { filter: ['lowercase', 'asciifolding'], char_filter: ['signs'] } },
};

export const WORDS = `the The and a of TV television usa united states america colour color i pod iPod Wi-Fi PowerShot
  SD500 O'Neil's 12-34 running runs ponies mice Café l'avion Æon C++ & <b>bo</b>ld <p> &eacute;t&#233; www.a.com
  /usr/bin tea, teas`.split(/\s+/).concat('united states', 'united states of america', 'i pod');
