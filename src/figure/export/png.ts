import { crc32 } from 'node:zlib';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import wasmUrl from '@resvg/resvg-wasm/index_bg.wasm?url&inline';
import { problemAt } from '../document';
import { bytesOfDataUrl } from '../draw/font';
import { type Drawing, POINTS_PER_INCH } from '../draw/shapes';
import { MAX_PIXELS } from '../files';
import { toSvg } from './svg';

/** The signature and the header chunk. */
const HEADER_BYTES = 33;
const INCHES_PER_METRE = 1 / 0.0254;

/** The pHYs chunk, from which other programs take the size in print. */
function resolutionChunk(dpi: number): Buffer {
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write('pHYs', 4);
  for (const offset of [8, 12]) chunk.writeUInt32BE(Math.round(dpi * INCHES_PER_METRE), offset);
  chunk[16] = 1;
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return chunk;
}

let ready: Promise<void> | undefined;

export async function toPng(drawing: Drawing, dpi: number): Promise<Buffer> {
  const [width, height] = [drawing.width, drawing.height].map((length) => Math.round((length * dpi) / POINTS_PER_INCH));
  if (width * height > MAX_PIXELS)
    throw problemAt(['dpi'], `${width} x ${height} pixels are more than the limit of ${MAX_PIXELS}. Lower the dpi.`);
  await (ready ??= initWasm(bytesOfDataUrl(wasmUrl)));
  const renderer = new Resvg(toSvg(drawing), { fitTo: { mode: 'width', value: width }, background: '#ffffff' });
  const image = renderer.render();
  const png = image.asPng();
  for (const held of [image, renderer]) held.free();
  return Buffer.concat([png.subarray(0, HEADER_BYTES), resolutionChunk(dpi), png.subarray(HEADER_BYTES)]);
}
