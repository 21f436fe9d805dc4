import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { answerOf, api, type Shapes } from './client';
import { allPages } from './queries';

export type KnowledgeBase = Shapes['KnowledgeBaseResource'];

export const KNOWLEDGE_KEY = 'knowledge-bases';

export function useKnowledgeBases(): UseQueryResult<KnowledgeBase[]> {
  return useQuery({
    queryKey: [KNOWLEDGE_KEY],
    queryFn: () =>
      allPages((cursor) =>
        answerOf(api.GET('/api/v1/knowledge-bases', { params: { query: { cursor, per_page: 100 } } })),
      ),
  });
}
