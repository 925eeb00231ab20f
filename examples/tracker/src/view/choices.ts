import { useSearch } from 'neartime/react';
import { assignees, labels } from '../data.js';

export const useAssignees = () => useSearch(assignees, { sort: ['name'], size: Infinity }).docs;

export const useLabels = () => useSearch(labels, { size: Infinity }).docs;
