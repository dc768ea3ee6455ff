/** Small, valid cases for tests to vary. */

export const BOX_CASE = `title = "Bénard – box"

[constants]
Re = 100 # the Reynolds number

[grid]
x = { basis = "fourier", points = 16, range = [0, "2*pi"] }
y = { basis = "fourier", points = 16, range = [0, "2*pi"] }
z = { basis = "fourier", points = 16, range = [0, "2*pi"] }

[fluid]
viscosity = "1/Re" # kinematic

[initial]
u = "sin(x)*cos(y)*cos(z)"
v = "-cos(x)*sin(y)*cos(z)"

[time]
end = 0.5
`;

export const CHANNEL_CASE = `title = "Heated channel"

[constants]
Re = 180

[grid]
x = { basis = "fourier", points = 16, range = [0, "2*pi"] }
y = { basis = "fourier", points = 16, range = [0, "pi"] }
z = { basis = "chebyshev", points = 33, range = [-1, 1] }

[fluid]
viscosity = "1/Re"

[scalars.T] # temperature
diffusivity = "1/(0.71*Re)"

[boundaries.z_min]
T = { value = 1 } # hot

[boundaries.z_max]
T = { value = -1 }

[initial]
u = "20*(1 - z^2)"
T = "-z"

[forcing]
u = 1

[time]
end = 0.1
`;

/** Interacting vortices in two dimensions: smooth, nonlinear and quick. */
export const VORTEX_CASE = `[constants]
Re = 100
N = 16

[grid]
x = { basis = "fourier", points = "N", range = [0, "2*pi"] }
y = { basis = "fourier", points = "N", range = [0, "2*pi"] }

[fluid]
viscosity = "1/Re"

[initial]
u = "sin(y) + 0.5*cos(2*y + x)"
v = "cos(x) + 0.3*sin(2*x)"

[time]
end = 1
step = 0.02
`;
