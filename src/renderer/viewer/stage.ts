/** Draws scenes with vtk.js in a WebGL context of its own, off the page, and copies them to 2-D canvases. */
import '@kitware/vtk.js/Rendering/Profiles/Geometry';
import '@kitware/vtk.js/Rendering/Profiles/Glyph';
import '@kitware/vtk.js/Rendering/Profiles/Volume';
import vtkPiecewiseFunction from '@kitware/vtk.js/Common/DataModel/PiecewiseFunction';
import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import vtkArrowSource from '@kitware/vtk.js/Filters/Sources/ArrowSource';
import vtkConeSource from '@kitware/vtk.js/Filters/Sources/ConeSource';
import vtkSphereSource from '@kitware/vtk.js/Filters/Sources/SphereSource';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor';
import vtkColorTransferFunction from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction';
import vtkGlyph3DMapper from '@kitware/vtk.js/Rendering/Core/Glyph3DMapper';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer';
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow';
import vtkRenderWindowInteractor from '@kitware/vtk.js/Rendering/Core/RenderWindowInteractor';
import vtkVolume from '@kitware/vtk.js/Rendering/Core/Volume';
import vtkVolumeMapper from '@kitware/vtk.js/Rendering/Core/VolumeMapper';
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow';
import { AXES } from '../../case/axes';
import { type ColourMapName, colourTable, isDiverging, type ValueRange } from '../../figure/colourMaps';
import type { Pixel, Projection } from './camera';
import type { Scene } from './scene';

/** Larger pictures are drawn in tiles, so that their size is not bound by the graphics card. */
const TILE_PIXELS = 2048;
/** The scene lies within a distance of 1 from its middle. */
const CAMERA_DISTANCE = 2;
const PARTICLE_COLOUR = [0.93, 0.42, 0.1] as const;

function transferFunction(name: ColourMapName, [low, high]: ValueRange): vtkColorTransferFunction {
  const colours = vtkColorTransferFunction.newInstance();
  colours.set({ nanColor: [0.5, 0.5, 0.5, 1] });
  colourTable(name, 65).forEach(([red, green, blue], i, { length }) =>
    colours.addRGBPoint(low + ((high - low) * i) / (length - 1), red / 255, green / 255, blue / 255),
  );
  return colours;
}

/** Clear where the field is at its ordinary value: the middle of a diverging map, and the low end of another. */
function opacityFunction(name: ColourMapName): vtkPiecewiseFunction {
  const opacity = vtkPiecewiseFunction.newInstance();
  for (let i = 0; i <= 32; i++) opacity.addPoint(i / 32, 0.6 * Math.abs(isDiverging(name) ? i / 16 - 1 : i / 32) ** 3);
  return opacity;
}

function glyphMapper(shape: vtkPolyData): vtkMapper {
  const mapper = vtkGlyph3DMapper.newInstance({ orientationArray: 'vector', scaleArray: 'vector' });
  mapper.setInputData(shape, 1);
  return mapper;
}

/** Of length 1 along x, and centred. */
const GLYPHS: Readonly<Record<string, (() => vtkPolyData) | undefined>> = {
  arrows: () => vtkArrowSource.newInstance({ shaftRadius: 0.035, tipRadius: 0.13, tipResolution: 8 }).getOutputData(),
  particles: () => vtkSphereSource.newInstance({ thetaResolution: 10, phiResolution: 7 }).getOutputData(),
  heads: () => vtkConeSource.newInstance({ radius: 0.33, resolution: 8 }).getOutputData(),
};

export class Stage {
  private readonly canvas = document.createElement('canvas');
  private readonly context = this.canvas.getContext('webgl2', { powerPreference: 'high-performance' });
  private readonly window = vtkRenderWindow.newInstance();
  private readonly renderer = vtkRenderer.newInstance();
  /** It hears no events, but the volume mapper asks it whether the view is moving. */
  private readonly interactor: vtkRenderWindowInteractor;
  private readonly view: vtkOpenGLRenderWindow;
  private readonly actors = new Map<string, vtkActor>();
  private readonly volume = vtkVolume.newInstance();
  private readonly volumeMapper = vtkVolumeMapper.newInstance({
    sampleDistance: 0.004,
    autoAdjustSampleDistances: false,
  });
  private shown?: Scene;
  private colouring?: { key: string; colours: vtkColorTransferFunction };

  constructor() {
    if (!this.context)
      throw new Error('Views of fields need WebGL 2. Turn on graphics acceleration, or update its driver.');
    this.view = vtkOpenGLRenderWindow.newInstance({ canvas: this.canvas });
    this.renderer.setBackground(0, 0, 0, 0);
    this.window.addRenderer(this.renderer);
    this.window.addView(this.view);
    this.interactor = vtkRenderWindowInteractor.newInstance();
    this.interactor.setView(this.view);
    this.renderer.getActiveCamera().setParallelProjection(true);
    this.volume.setMapper(this.volumeMapper);
    this.volume.getProperty().setInterpolationTypeToLinear();
  }

  /** The system takes contexts back, as when the machine sleeps. A new stage then takes over. */
  get isLost(): boolean {
    return this.context?.isContextLost() ?? true;
  }

  private place(name: string, mesh: vtkPolyData | undefined, isLit: boolean, opacity = 1): void {
    let actor = this.actors.get(name);
    if (!mesh?.getNumberOfPoints()) {
      if (actor) this.renderer.removeActor(actor);
      return void this.actors.delete(name);
    }
    if (!actor) {
      const shape = GLYPHS[name]?.();
      this.actors.set(name, (actor = vtkActor.newInstance()));
      actor.setMapper(shape ? glyphMapper(shape) : vtkMapper.newInstance({ interpolateScalarsBeforeMapping: true }));
      this.renderer.addActor(actor);
    }
    const mapper = actor.getMapper() as vtkMapper;
    const isColoured = !!mesh.getPointData().getScalars();
    mapper.setInputData(mesh);
    mapper.setLookupTable(this.colouring?.colours);
    mapper.setUseLookupTableScalarRange(true);
    // Slices are unlit, so that their colours are those of the bar.
    const shading =
      isLit && isColoured ? { ambient: 0.3, diffuse: 0.7, specular: 0.15 } : { ambient: 1, diffuse: 0, specular: 0 };
    actor.getProperty().set({ ...shading, specularPower: 30, opacity });
  }

  private show(scene: Scene): void {
    if (scene === this.shown) return;
    this.shown = scene;
    const { colourMap, range, slices, isosurface, volume, arrows, streamlines, particles } = scene;
    const key = `${colourMap} ${range}`;
    if (key !== this.colouring?.key) this.colouring = { key, colours: transferFunction(colourMap, range) };
    for (const axis of AXES) this.place(axis, slices.find(({ cut }) => cut.axis === axis)?.mesh, false);
    this.place('isosurface', isosurface?.mesh, true, isosurface?.opacity);
    const isPale = isDiverging(colourMap) || colourMap === 'blues' || colourMap === 'greys' || colourMap === 'turbo';
    const ink = isPale ? 0.1 : 1;
    for (const [name, mesh] of Object.entries({
      arrows: arrows?.mesh,
      tubes: streamlines?.tubes,
      heads: streamlines?.heads,
      particles: particles?.marks,
      trails: particles?.trails,
    })) {
      this.place(name, mesh, true);
      this.actors.get(name)?.getProperty().setColor(ink, ink, ink);
    }
    // Away from a slice, plain particles are seen against the page, which may be light or dark.
    if (!particles?.isOnSlices)
      for (const name of ['particles', 'trails'])
        this.actors
          .get(name)
          ?.getProperty()
          .setColor(...PARTICLE_COLOUR);
    if (!volume) return this.renderer.removeVolume(this.volume);
    this.volumeMapper.setInputData(volume.image);
    const property = this.volume.getProperty();
    property.setRGBTransferFunction(0, transferFunction(colourMap, [0, 1]));
    property.setScalarOpacity(0, opacityFunction(colourMap));
    property.setScalarOpacityUnitDistance(0, 0.5 * 0.01 ** volume.opacity);
    this.renderer.addVolume(this.volume);
  }

  /** Covers the whole of the target, which has `ratio` pixels to each of the projection's. The background is clear. */
  draw(target: CanvasRenderingContext2D, scene: Scene, projection: Projection, ratio: number): void {
    this.show(scene);
    const { width, height } = target.canvas;
    const [across, down] = [width, height].map((size) => Math.ceil(size / Math.ceil(size / TILE_PIXELS)));
    this.view.setSize(across, down);
    const camera = this.renderer.getActiveCamera();
    for (let top = 0; top < height; top += down) {
      for (let left = 0; left < width; left += across) {
        const middle: Pixel = [(left + across / 2) / ratio, (top + down / 2) / ratio];
        camera.setPosition(...projection.sceneAt(middle, CAMERA_DISTANCE));
        camera.setFocalPoint(...projection.sceneAt(middle));
        camera.setViewUp(...projection.up);
        camera.setParallelScale(down / 2 / ratio / projection.scale);
        camera.setClippingRange(CAMERA_DISTANCE - 1, CAMERA_DISTANCE + 1);
        this.renderer.updateLightsGeometryToFollowCamera();
        this.view.traverseAllPasses();
        target.drawImage(this.canvas, left / ratio, top / ratio, across / ratio, down / ratio);
      }
    }
  }

  /** Browsers allow about 16 contexts and collect them late, so this one is given up at once. */
  dispose(): void {
    this.interactor.delete();
    this.view.delete();
    this.window.delete();
    this.context?.getExtension('WEBGL_lose_context')?.loseContext();
  }
}
