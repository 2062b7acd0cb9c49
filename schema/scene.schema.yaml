# The scene language. scripts/make-reference turns this file into scene.schema.json and docs/reference.md, and
# tests/program/test_schema.py holds it against the parser.
#
# Each entry is a JSON Schema of draft 7, with four shorthands:
#   a name        in the place of a schema refers to that entry
#   a list        in the place of a schema is an enum
#   keys          are all that a map may have, each as [schema, description]
#   types         are the kinds of map that the key `type` chooses from; each has the `keys` beside them too
# `page` is the manual's page on an entry. The `title` and `description` of what is not a map serve only the reference.

scene:
  title: Scene
  page: scenes.md
  description: A scene for afdfd. It needs `frequency` or `wavelength`.
  required: [domain, sources]
  keys:
    format: [[1, "1"], The version of the scene format.]
    title: [{anyOf: [text, empty]}, "Free text, which heads the results."]
    length_unit: [length_unit, The unit of bare lengths; `m` by default.]
    convention:
      - [engineering, physics]
      - The sign convention of every complex number in and out. `engineering`, the default, is exp(+jωt), where loss is
        a negative imaginary part. `physics` is exp(−iωt).
    parameters: [named_numbers, "Named values, which may use one another and which `--set` overrides."]
    sweep:
      - anyOf: [{type: object, minProperties: 1, additionalProperties: series}, {items: named_numbers, minItems: 1}]
      - The values of parameters at which to solve. A map runs all combinations, and a list names each point.
    frequency: [series, The frequencies to solve at. Bare ones are in Hz.]
    wavelength: [series, "The wavelengths in vacuum, in place of `frequency`."]
    domain: [domain, The region to solve in and its boundaries.]
    grid: [grid, The size of the cells. By default the grid is graded to suit the materials.]
    materials:
      - {type: [object, "null"], propertyNames: {not: [vacuum, pec]}, additionalProperties: material}
      - Named materials. `vacuum` and `pec` are built in.
    background: [material_name, The material that fills the domain; `vacuum` by default.]
    objects: [{type: [array, "null"], items: object}, Shapes with their materials. Later ones cover earlier ones.]
    sources:
      - {type: object, minProperties: 1, additionalProperties: {anyOf: [source, {items: source, minItems: 1}]}}
      - Each name is a separate excitation with its own results. The sources of a list are driven together.
    monitors:
      - {type: [object, "null"], additionalProperties: monitor, keys: {fields: [{anyOf: [monitor, [none]]},
          "A monitor, or `none` to save no fields."]}}
      - "What to measure. A scene with one frequency and no `fields` monitor gets one over the whole range, unless it
        says `fields: none`."
    method: [[fdfd, fdtd], "The frequency domain, which is the default, or the time domain."]
    time: [time, "The step, the pulse and the length of a run under `fdtd`."]
    expect: [{type: [array, "null"], items: expectation}, "What the results should be, for `--check`."]

range:
  title: Range
  description: Evenly spaced values, with both ends.
  required: [from, to, count]
  keys:
    from: [number, The first value.]
    to: [number, The last value.]
    count: [number, How many values there are.]

domain:
  title: Domain
  page: scenes.md#domain
  description: The axes along which the scene varies. It is uniform along one that is left out.
  minProperties: 1
  keys:
    x: [domain_axis, The range and boundaries along x.]
    y: [domain_axis, The range and boundaries along y.]
    z: [domain_axis, The range and boundaries along z.]

domain_axis:
  title: Domain axis
  description: One axis of the domain.
  required: [range, boundary]
  keys:
    range: [pair, The low and the high end. A PML lies outside them.]
    boundary:
      - anyOf: [boundary, {items: boundary, minItems: 2, maxItems: 2}]
      - One for both sides, or the low side's and the high side's. `pml` is open, `periodic` wraps around, `pec` or
        `dirichlet` makes tangential E zero, and `pmc` makes tangential H zero.
    symmetry:
      - [true, false, mirror, none, even, pmc, odd, pec, "true", "false"]
      - A mirror plane in the middle of the range, which halves the grid. With `true` or `mirror`, each source gets the
        parity that it has. `even` or `pmc`, and `odd` or `pec`, demand one parity of tangential E. None by default.

grid:
  title: Grid
  page: scenes.md#grid
  description: The cells of the Yee grid.
  type: [object, "null"]
  keys:
    step: [per_axis, "Equal cells of this size, or the next smaller that divides the range."]
    cells_per_wavelength:
      - number
      - A graded grid, on each axis that has no `step`. At least 4; by default 160 in 1D, 40 in 2D and 16 in 3D.
    refine: [{type: [array, "null"], items: refinement}, Regions with smaller cells.]
    pml_cells: [per_axis, "The depth of each PML in cells; usually 40 in 1D, 20 in 2D and 10 in 3D."]

by_axis:
  title: Values by axis
  description: A value for some of the domain's axes.
  keys:
    x: [number, The value along x.]
    y: [number, The value along y.]
    z: [number, The value along z.]

refinement:
  title: Refinement
  description: A region with smaller cells.
  required: [step]
  keys:
    <<: &region
      x: [pair, "The low and the high end along x; by default, all of it."]
      y: [pair, "The low and the high end along y; by default, all of it."]
      z: [pair, "The low and the high end along z; by default, all of it."]
    step: [per_axis, The largest cell in the region. One value holds along the axes on which it has a span.]

material:
  title: Material
  page: materials.md
  description: The tensors of a medium. Its numbers may be formulas in `x`, `y` and `z`.
  keys:
    epsilon: [{anyOf: [measured_values, rows]}, "The relative permittivity; 1 by default."]
    mu: [{anyOf: [principal_values, rows]}, "The relative permeability; 1 by default."]
    conductivity: [{anyOf: [principal_values, rows]}, The conductivity. A bare one is in S/m.]
    index: [measured_values, "The refractive index, for ε = n² and μ = 1, in place of `epsilon` and `mu`."]
    extinction: [principal_values, "The loss k that goes with `index`, positive in either convention."]
    loss_tangent: [principal_values, "The loss tan δ, positive in either convention."]
    epsilon_terms: [&terms {anyOf: [term, {items: term}]}, Dispersive terms that add to `epsilon` or `index`².]
    mu_terms: [*terms, Dispersive terms that add to `mu`.]
    optic_axis: [{anyOf: [vector, hdf5_map]}, "The direction of the `extraordinary` values, or a director field."]
    rotate:
      - anyOf: [material_turn, {type: [array, "null"], items: material_turn}]
      - "Turns all the tensors, first entry first, as in `[{z: 30}, {x: 120}]`."
    axes: [principal_axes, "The principal axes, in place of `rotate`."]
    coordinates:
      - anyOf: [[cartesian, cylindrical, spherical], coordinates]
      - The frame of the components. In a curved one, formulas may use `r`, `rho`, `phi` and `theta`.
    virtual_position: [vector, "Transformation optics: formulas for where each point lies in virtual space."]
    clamp:
      - anyOf: [number, pair]
      - The least and the greatest size of each principal value of ε and μ. One number c means 1/c and c.
    define: [{type: [object, "null"], additionalProperties: entry}, Helper expressions or maps for the formulas.]
    gain: [flag, "Allows a material that amplifies, which is otherwise taken for a sign error."]

uniaxial:
  title: Uniaxial values
  page: materials.md#uniaxial-materials
  description: Principal values about the material's `optic_axis`.
  required: [ordinary, extraordinary]
  keys:
    ordinary: [entry, The value across the optic axis.]
    extraordinary: [entry, The value along the optic axis.]

measured_uniaxial:
  title: Uniaxial index or epsilon
  description: Principal values about the material's `optic_axis`, which may be measured data.
  required: [ordinary, extraordinary]
  keys:
    ordinary: [measured_entry, The value across the optic axis.]
    extraordinary: [measured_entry, The value along the optic axis.]

material_turn:
  title: Turn of a material
  description: One axis and the angle about it, which may depend on position.
  minProperties: 1
  maxProperties: 1
  keys:
    x: [entry, Degrees about x.]
    y: [entry, Degrees about y.]
    z: [entry, Degrees about z.]

principal_axes:
  title: Principal axes
  description: The directions of the three principal values.
  required: [a, b]
  keys:
    a: [entries, The direction of the first.]
    b: [entries, The direction of the second.]
    c: [entries, "The direction of the third; by default, a × b."]

coordinates:
  title: Coordinates
  page: materials.md#curved-coordinates
  description: The frame in which a material's components are given.
  types:
    cartesian: {description: "Components along x, y and z."}
    cylindrical:
      description: Components along r, φ and the axis.
      keys: &frame
        axis: [axis, "The polar axis; by default z, or for cylindrical coordinates the uniform axis of a 2D domain."]
        center: [vector, "The frame's origin; by default, the scene's."]
    spherical: {description: "Components along r, θ and φ. They need a 3D domain.", keys: *frame}

term:
  title: Dispersive term
  page: dispersion.md
  description: A part of ε or μ that varies with the frequency. Frequencies are in Hz, not rad/s.
  types:
    drude:
      description: Free carriers, −fₚ² / (f² − jfg).
      required: [frequency]
      keys:
        frequency: [principal_values, The plasma frequency fₚ.]
        damping: &damping [principal_values, The damping g; 0 by default.]
    lorentz:
      description: A resonance, Δ f₀² / (f₀² − f² + jfg).
      required: [strength, frequency]
      keys:
        strength: &strength [principal_values, "Δ, which the term adds at zero frequency."]
        frequency: [principal_values, The resonance's frequency f₀.]
        damping: *damping
    debye:
      description: A relaxation, Δ / (1 + j2πfτ).
      required: [strength, relaxation_time]
      keys:
        strength: *strength
        relaxation_time: [principal_values, The time τ.]
    sellmeier:
      description: A resonance without loss, B λ² / (λ² − λ₀²). It needs `wavelength` or `C`.
      required: [strength]
      keys:
        strength: [principal_values, The coefficient B.]
        wavelength: [principal_values, The resonance's wavelength λ₀.]
        C: [principal_values, "λ₀² in µm², whatever `length_unit` is."]
    ferrite:
      description: Polder's tensor of a saturated ferrite, under `mu_terms`.
      keys:
        saturation_magnetization: [entry, "4πMₛ in `G`, μ₀Mₛ in `T`, or Mₛ in `A/m`."]
        magnetization_frequency: [entry, "γμ₀Mₛ/2π, in place of `saturation_magnetization`."]
        bias: [{anyOf: [entry, entries]}, "The static field inside the ferrite, with its unit."]
        larmor_frequency: [entry, "γμ₀H₀/2π, in place of `bias`."]
        direction: &bias_direction
          - anyOf: [[+x, +y, +z, -x, -y, -z, x, y, z], entries]
          - The direction of a `bias` that is not a vector, in the material's own axes.
        linewidth: [entry, "The full width ΔH of the resonance, with its unit. No loss by default."]
        linewidth_frequency: [entry, The frequency at which `linewidth` was measured.]
        damping: [entry, "Gilbert's α, in place of `linewidth`."]
        g_factor: [entry, The Landé factor; 2 by default.]
    plasma:
      description: A cold, magnetised plasma of one species, under `epsilon_terms`.
      keys:
        density: [entry, "The density of the carriers, in `m^-3` or `cm^-3`."]
        frequency: [entry, "The plasma frequency, in place of `density`."]
        bias: [{anyOf: [entry, entries]}, "The static flux density, with its unit. Without one, the term is Drude's."]
        cyclotron_frequency: [entry, "The cyclotron frequency, in place of `bias`."]
        direction: *bias_direction
        collision_rate: [entry, "Collisions in a second, with no 2π; 0 by default."]
        damping: [entry, "The collision rate over 2π, in place of `collision_rate`."]
        effective_mass: [entry, In electron masses; 1 by default.]
        charge: [entry, In elementary charges; −1 by default.]

spectrum:
  title: Measured spectrum
  page: material-data.md#measured-spectra
  description: A refractiveindex.info file, or a table of values against wavelength or frequency.
  required: [file]
  keys:
    file: &file [text, "The file's path, relative to the scene."]
    unit:
      - {title: text, type: string, examples: [nm, um, GHz, THz, eV, 1/cm]}
      - The unit of a table's wavelengths or frequencies, if the file does not give it.
    columns:
      - type: [array, "null"]
        items: {title: text, type: string, examples: [wavelength, frequency, "n", k, eps1, eps2, loss_tangent, skip]}
      - A title for each column of a table, or `skip`. A minus, as in `-eps2`, flips the sign.
    most_poles: [number, "The most poles of the fit that `fdtd` uses, from 1 to 20; 8 by default."]

hdf5_map:
  title: HDF5 map
  page: material-data.md#maps
  description: Values against position, from a dataset of an HDF5 file.
  required: [file]
  keys:
    file: *file
    dataset: [names, "Its path, or one for each component; by default, the only one besides `x`, `y` and `z`."]
    x: [{anyOf: [pair, text]}, "The first and last x, or the name of a dataset of coordinates."]
    y: [{anyOf: [pair, text]}, "The first and last y, or the name of a dataset of coordinates."]
    z: [{anyOf: [pair, text]}, "The first and last z, or the name of a dataset of coordinates."]
    unit:
      - {title: text, type: string, examples: [nm, um, mm, m]}
      - The unit of coordinates in the file; by default their attribute `units`, or else `length_unit`.
    samples: [[points, cells], "`points`, the default, lie on the extent's ends; `cells` fill the extent."]
    interpolation: [[linear, nearest], How to find values between the samples; `linear` by default.]
    axes:
      - anyOf: [dimension, {items: dimension, minItems: 1}]
      - The dataset's dimensions in order, as in `[y, x]` for an image.
    order:
      - [row_major, column_major]
      - "`column_major` reverses the dimensions, as MATLAB, Julia and Fortran need. It is the default for a dataset that MATLAB's `save` wrote."
    components:
      - {items: [xx, xy, xz, yx, yy, yz, zx, zy, zz], minItems: 6, maxItems: 9}
      - The order of six or nine values at each point. Six need it, and nine go by rows without it.

object:
  title: Object
  page: objects.md
  description: A shape that is filled with a material. It is turned, then moved, then repeated.
  required: [material]
  keys:
    material: [material_name, "What fills it: a name under `materials`, `vacuum` or `pec`."]
    name: [text, "Its label in the results; by default its place in the list, from 1."]
    repeat:
      - anyOf: [lattice_vector, {items: lattice_vector, minItems: 1, maxItems: 3}]
      - Copies it on a lattice. The object is the first copy.
    carry_material: [flag, "Turns and moves the material with the object, which is otherwise cut from a fixed crystal."]
    <<: &placement
      rotate:
        - anyOf: [turn, {type: [array, "null"], items: turn}]
        - "Turns it, first entry first, as in `[{z: 30}, {x: 120}]`."
      pivot: [vector, "The point to turn about; by default its centre, or the origin for a prism, formula or mesh."]
      translate: [vector, Moves it by this vector.]
  types: &shapes
    box:
      description: A box, which is unbounded along an axis that is left out. An end may be `.inf`.
      keys: *region
    sphere:
      description: A sphere.
      required: [center, radius]
      keys:
        center: &center [vector, The position of its centre.]
        radius: [number, Its radius.]
    ellipsoid:
      description: An ellipsoid.
      required: [center, radii]
      keys:
        center: *center
        radii: [vector, "Its radii along x, y and z. One may be `.inf`, for an ellipse in 2D."]
    cylinder:
      description: A round or elliptical cylinder.
      required: [axis, center, radius]
      keys:
        axis: &lies_along [axis, The axis that it lies along.]
        center: *center
        radius: [{anyOf: [number, pair]}, "Its radius, or one for each of the other axes in the order x, y, z."]
        length: [number, Its length; unbounded by default.]
    cone:
      description: A cone, whole or cut off.
      required: [axis, center, radius, length]
      keys:
        axis: *lies_along
        center: [vector, The point half way along its axis.]
        radius: [number, The radius at the low end.]
        top_radius: [number, The radius at the high end; 0 by default.]
        length: [number, Its length.]
    prism:
      description: A polygon that rises along an axis.
      required: [vertices]
      keys:
        vertices: [{items: vector, minItems: 3}, "The corners of the base, in order. They share one coordinate."]
        axis: [axis, "The axis that it rises along; by default, that of the shared coordinate."]
        height: [number, How far it rises; unbounded by default.]
        sidewall_angle: [number, The walls' angle from upright. A positive one narrows the top.]
    formula:
      description: All points at which a condition holds, within any limits.
      required: [inside]
      keys:
        <<: *region
        inside: [numbers, "A condition on `x`, `y` and `z`, such as `x^2 + y^2 < 1`. In a list, all must hold."]
        define: [named_numbers, Helper expressions for the condition.]
    mesh:
      description: The inside of a closed surface of triangles.
      required: [file]
      keys:
        file: [text, "A binary or text STL file, relative to the scene."]
        unit: [length_unit, The unit of the file's numbers; `length_unit` by default.]
        scale: [{anyOf: [number, vector]}, "A factor on the file's numbers, or one for each axis."]

turn:
  title: Turn of a shape
  description: One axis and the angle about it, anticlockwise as seen from the axis's positive end.
  minProperties: 1
  maxProperties: 1
  keys:
    x: [number, Degrees about x.]
    y: [number, Degrees about y.]
    z: [number, Degrees about z.]

lattice_vector:
  title: Lattice vector
  description: One direction in which an object repeats.
  required: [step, count]
  keys:
    step: [vector, "From one copy to the next, in the scene's axes."]
    count: [number, "The number of copies, with the first."]

source:
  title: Source
  page: sources.md
  description: What drives the fields.
  types:
    plane_wave:
      description: A plane wave of 1 V/m, with zero phase at the origin.
      required: [direction, polarization]
      keys: &wave
        direction: [{anyOf: [[+x, +y, +z, -x, -y, -z], vector]}, The direction of travel.]
        theta: [number, The angle from a named `direction`; 0 by default.]
        phi: [number, "The azimuth about it; for `+z`, from x toward y. 0 by default."]
        polarization:
          - anyOf: [[s, p, te, tm, rcp, lcp, right, left, slow, fast], vector]
          - "`s` or `te`, `p` or `tm`, circular with the IEEE's hands, the `slow` or `fast` wave of a crystal, or a
            complex vector of E across the direction."
        total_field: [shape, "A shape to light, in place of the whole range."]
    gaussian_beam:
      description: A beam of 1 V/m, with zero phase at its focus.
      required: [direction, polarization, waist]
      keys:
        <<: *wave
        waist: [number, The radius at which E falls to 1/e in the plane of the focus.]
        focus: [vector, The position of the focus; the origin by default.]
    dipole:
      description: An element of electric current.
      required: [at, moment]
      keys:
        at: &at [vector, Its position.]
        moment: [vector, "Its complex moment in A·m; in A with one uniform axis, and in A/m with two."]
    magnetic_dipole:
      description: An element of magnetic current.
      required: [at, moment]
      keys:
        at: *at
        moment: [vector, "Its complex moment in V·m; in V with one uniform axis, and in V/m with two."]

shape:
  title: Shape
  description: A region with no material.
  keys: *placement
  types: *shapes

monitor:
  title: Monitor
  page: results.md#monitors
  description: What to measure. A region is written as a box is, and a span of zero width makes it a plane.
  types:
    diffraction: {description: "Reflection `R`, transmission `T`, absorption `A`, and each propagating order."}
    scattering: {description: "The `scattering`, `absorption` and `extinction` cross sections."}
    probe:
      description: E and H at a point.
      required: [at]
      keys:
        at: *at
        field: &field [[total, scattered], "`scattered` subtracts the incident wave; `total` by default."]
    flux:
      description: The `power` through a plane, along its positive axis, or out of a box.
      keys: {<<: *region, field: *field}
    fields:
      description: E and H over a region, in the HDF5 file.
      keys:
        <<: *region
        field: *field
        tensors: [flag, Also saves the sampled `epsilon` and `mu`.]
        every: [number, "Under `fdtd`, saves snapshots this many steps apart, or this time with its unit."]
    resonance:
      description: The `center`, `width`, `Q` and `height` of the highest peak in a spectrum.
      required: [of]
      keys:
        of: [text, "An expression over other monitors' results, such as `rt.R` or `1 - rt.T`."]
    energy:
      description: Under `fdtd`, the stored energy's `peak` and `final` values, and its trace.
      keys:
        <<: *region
        every: [number, "The steps between samples, or a time with its unit; by default a quarter period."]
    far_field:
      description: The radiation pattern, directivity and radar cross section, read on a box around all objects.
      keys:
        <<: *region
        theta: [series, "Degrees from +z, in 3D only; by default 0 to 180, every 5."]
        phi: [series, "Degrees from +x toward +y; by default every 15, and in 2D every 1."]
    absorption:
      description: The `power` that each object absorbs.
      keys:
        objects: [names, "The names or numbers of the objects to list; by default, all."]
    emission: {description: "The `power` that dipoles emit, and their `purcell` factor."}
    polarimetry: &polarimetry
      description: Each order's `jones` and `mueller` matrices, with `psi` and `delta`.
      keys:
        sources: [names, "The plane waves to serve; by default, all."]
    jones: {<<: *polarimetry, description: Another name for `polarimetry`.}

time:
  title: Time
  page: time-domain.md#the-time-key
  description: How `fdtd` steps. `fdfd` makes no use of it.
  type: [object, "null"]
  keys:
    step: [number, The time step; by default 0.99 of the stability limit.]
    steps: [number, "The exact length of each run; by default, until the results have settled."]
    pulse:
      - anyOf: [[gaussian, modulated_gaussian, ramped_sine], formula_in_time, pulse]
      - How the sources vary in time; by default, a modulated Gaussian that covers the frequencies.
    tolerance: [number, The results have settled when they would change by less than this share; 1e-5 by default.]
    precision: [[single, double], The precision of the fields; `single` by default.]
    checkpoint: [number, The wall-clock time between checkpoints; 30 s or more by default.]

pulse:
  title: Pulse
  page: time-domain.md#pulses
  description: How the sources vary in time. What is left out is chosen to cover the frequencies.
  types:
    gaussian:
      description: A Gaussian with no carrier.
      keys: &envelope
        width: [number, The time from the peak at which it has fallen to 1e-4.]
        delay: [number, The time of the peak; 1.4 widths by default.]
    modulated_gaussian:
      description: A Gaussian times a sine, which leaves no charge behind.
      keys:
        <<:
          - *envelope
          - &carrier
            frequency: [number, The sine's frequency.]
            wavelength: [number, "The sine's wavelength in vacuum, in place of `frequency`."]
    ramped_sine:
      description: A sine that rises smoothly, with results from the steady state.
      keys:
        <<: *carrier
        ramp: [number, The time that it takes to rise; 12 periods by default.]
    formula:
      description: Any waveform.
      required: [value]
      keys:
        value: [text, "A real expression in the time `t`, in seconds."]

expectation:
  title: Expectation
  page: checking.md#expectations
  description: What a result should be. It needs `equals` and `within`, or `above`, `below` or both.
  required: [value]
  keys:
    name: [text, A label.]
    value: [text, "An expression over results and parameters, such as `rt.R + rt.T`."]
    equals: [number, "The reference, which may be complex."]
    within: [number, The absolute bound on the difference from `equals`.]
    above: [number, A lower bound.]
    below: [number, An upper bound.]
    source: [names, "The sources for which it must hold; by default, all."]
    frequency: [numbers, "The frequencies at which it must hold; by default, all."]
    wavelength: [numbers, "The wavelengths at which it must hold, in place of `frequency`."]
    parameters: [named_numbers, "Overrides for a separate run, as for a bare reference."]

# The forms of values. The reference lists those that have a description, and spells the others out.

number:
  type: [number, string]
  description: A number, or an expression with parameters and units, such as `2*depth + 50 nm` or `2.2-0.05j`.
text: {type: [string, number, boolean], description: A name or other text.}
flag:
  description: "`true` or `false`. `yes`, `no`, `on` and `off` work too."
  anyOf:
    - {type: boolean}
    - {type: string, pattern: "^([yYnN]|[Yy]es|YES|[Nn]o|NO|[Oo]n|ON|[Oo]ff|OFF|[Tt]rue|TRUE|[Ff]alse|FALSE)$"}
pair: {items: number, minItems: 2, maxItems: 2, description: "Two numbers, as in `[-1, 1]`."}
vector: {items: number, minItems: 3, maxItems: 3, description: "Three numbers, as in `[0, 0, 1]`."}
series:
  anyOf: [number, {items: number, minItems: 1}, range]
  description: One number, a list of them, or a range with `from`, `to` and `count`.
per_axis:
  anyOf: [number, vector, by_axis]
  description: One number for all axes, a list of three, or a map by axis.
entry:
  anyOf: [number, hdf5_map]
  description: A number, a formula in position, or an HDF5 map.
principal_values:
  anyOf: [entry, entries, uniaxial]
  description: One entry, three for the principal axes, or `ordinary` and `extraordinary` ones.
measured_values:
  anyOf: [measured_entry, {items: measured_entry, minItems: 3, maxItems: 3}, measured_uniaxial]
  description: Principal values, of which each may be a measured spectrum.
rows: {items: entries, minItems: 3, maxItems: 3, description: "A whole tensor, as three rows of three entries."}

empty: {title: nothing, type: "null"}
numbers: {anyOf: [number, {items: number, minItems: 1}]}
names: {anyOf: [text, {items: text, minItems: 1}]}
named_numbers: {type: [object, "null"], additionalProperties: number}
entries: {items: entry, minItems: 3, maxItems: 3}
measured_entry: {anyOf: [number, spectrum, hdf5_map]}
material_name: {title: a material's name, type: [string, number, boolean], examples: [vacuum, pec]}
formula_in_time: {title: a formula in `t`, type: string, not: {pattern: "^(?!t$)[A-Za-z_][A-Za-z0-9_]*$"}}
axis: [x, y, z]
dimension: [x, y, z, component]
boundary: [pml, periodic, pec, pmc, dirichlet]
length_unit: [km, m, cm, mm, um, "\u00b5m", "\u03bcm", nm, pm, in, mil]
