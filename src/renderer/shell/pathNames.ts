/** Parts of the service's paths, for display. They may be Windows paths whatever the browser runs on. */

export const baseName = (path: string): string => path.split(/[\\/]/).findLast(Boolean) ?? path;

export const folderName = (path: string): string => path.replace(/(?<=[^:])[\\/][^\\/]*$|(?<=[\\/])[^\\/]*$/, '');
