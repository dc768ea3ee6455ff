/** STIX Two Math: a Times face with Latin, Greek and Cyrillic letters and every mathematical alphabet in one file. */
import fontUrl from '@expo-google-fonts/stix-two-math/400Regular/STIXTwoMath_400Regular.ttf?url&inline';
import { create, type Font } from 'fontkit';

export const bytesOfDataUrl = (url: string): Buffer => Buffer.from(url.slice(url.indexOf(',') + 1), 'base64');

export const fontBytes = bytesOfDataUrl(fontUrl);
export const font = create(fontBytes) as Font;
