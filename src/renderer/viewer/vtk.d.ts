// Parts of vtk.js that come with no typings.
declare module '@kitware/vtk.js/Rendering/Profiles/*';

declare module '@kitware/vtk.js/Filters/General/ImageMarchingCubes' {
  import type { vtkAlgorithm, vtkObject } from '@kitware/vtk.js/interfaces';

  const vtkImageMarchingCubes: {
    newInstance(values: {
      contourValue: number;
      computeNormals: boolean;
      mergePoints: boolean;
    }): vtkAlgorithm & vtkObject;
  };
  export default vtkImageMarchingCubes;
}
