import type { Language } from '../../search/analysis.js';
import type { FeatureDefinition } from '../../search/feature.js';
import { CUSTOM_ANALYSIS } from './index.js';

/** The feature that one file under `neartime/languages` exports. */
export function languageFeature(name: string, language: Language): FeatureDefinition {
  return { name, includes: [CUSTOM_ANALYSIS], languages: { [name]: language } };
}
