import { shallowRef } from 'vue';
import type { ConvertedInput } from '../../service/api/exchange';

/** An input of another code that has just been opened as a case, until the user has read what it lacks. */
export const convertedInput = shallowRef<ConvertedInput>();
