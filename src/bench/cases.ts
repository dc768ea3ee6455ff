/** The cases on which speed and memory are measured. A fixed step makes each stage the same work. */
import { overrideCase } from '../case/check';

export const boxCase = (points: number): string => `
  grid = { x = { points = ${points} }, y = { points = ${points} }, z = { points = ${points} }, dealias = "2/3" }
  fluid.viscosity = "1/1600"
  initial = { u = "sin(x)*cos(y)*cos(z)", v = "-cos(x)*sin(y)*cos(z)" }
  start.noise.amplitude = 0.1
  time = { end = 1000, step = 0.001 }`;

export const channelCase = (points: number): string => `
  grid.x = { points = ${points} }
  grid.y = { points = ${points}, range = [0, "pi"] }
  grid.z = { basis = "chebyshev", points = ${points + 1}, range = [-1, 1] }
  fluid.viscosity = "1/180"
  driving.pressure_gradient = -1
  start.turbulent.friction_velocity = 1
  time = { end = 1000, step = 0.0001 }`;

export const twoPhaseCase = (...changes: string[]): string =>
  overrideCase(channelCase(128), [
    'grid.dealias="2/3"',
    'phase_field={ thickness = 0.1, mobility = 0.01, surface_tension = 1 }',
    'start.drop_array={ counts = [2, 1, 1], radius = 0.7 }',
    ...changes,
  ]);

export const differencedCase = (basis: string): string =>
  overrideCase(channelCase(128), [
    'grid.dealias="2/3"',
    `grid.z={ basis = "${basis}", points = 128, range = [-1, 1], stretch = { tanh = 1.8 } }`,
  ]);

/** A laminar layer with noise, on a cube of so many cells. */
export const staggeredCase = (cells: number): string => `
  grid.x = { basis = "second-order", points = ${cells + 1}, range = [0, 100] }
  grid.y = { points = ${cells}, range = [0, 30] }
  grid.z = { basis = "second-order", points = ${cells + 1}, range = [0, 15], stretch.geometric = 1.02 }
  fluid.viscosity = "1/450"
  boundary_layer = {}
  boundaries = { x_min.velocity = "inflow", x_max.velocity = "outflow" }
  initial.v = "0.1*sin(x/3)*z*exp(-z)"
  time = { end = 1000, step = 0.1 }`;
