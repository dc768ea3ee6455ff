import { type Ref, shallowRef } from 'vue';
import { type Source, sourceOf } from '../../analysis/curves/source';
import { messageOf } from '../../schema/problem';
import type { SourceListing } from '../../service/api/curves';
import { fetchJson } from '../api';
import { useLatest } from './useLatest';

/** The columns of a source, or why it cannot be read. They are read again when `revision` changes. */
export function useListing(
  source: () => Source | undefined,
  revision: () => unknown = () => 0,
): { listing: Ref<SourceListing | undefined>; problem: Ref<string | undefined> } {
  const [listing, problem] = [shallowRef<SourceListing>(), shallowRef<string>()];
  const named = (): Source | undefined => source() && sourceOf(source() ?? {});
  useLatest(
    () => [named(), revision()],
    async () => {
      try {
        const body = named();
        [listing.value, problem.value] = [
          body && (await fetchJson<SourceListing>('curves/columns', { body })),
          undefined,
        ];
      } catch (error) {
        [listing.value, problem.value] = [undefined, messageOf(error)];
      }
    },
  );
  return { listing, problem };
}
