namespace SpecializedDG.Kernels;

/// <summary>
/// The signature of all kernels on the grid lines of a collocated cell. They follow each other and hand much on, so the solver keeps
/// one such block, and sets by name what changes. Traces, fluxes and neighbours are those along the kernel's axis.
/// </summary>
internal record struct CellCall(
    Input State,
    Input Fields,           // At the nodes, then on the lower and upper face of each axis.
    Input Uniforms,
    Output Rate,
    Input Start,            // The base state of the stage.
    Output Target,          // Its result.
    Input Active,           // The lanes that change or, for the traces, that may follow a steady state.
    Output Carried,         // What the flux along x leaves for the other axes at each node.
    Output Slopes,
    Output Products,        // The non-conservative products at the nodes.
    Output LowerTrace,
    Output UpperTrace,
    Input LowerFlux,
    Input UpperFlux,
    Input NextFlux,         // The next pack's x fluxes, whose first lane belongs to this pack's last upper face.
    Input ComingState,      // These four are what later calls will first touch, for the cache to fetch meanwhile.
    Input ComingFields,
    Input ComingStart,
    Input ComingTarget,
    Output Steady,          // The steady state of the lines, laid out like the fields.
    Output Follows,         // For each line and component, the lanes that follow it.
    Output SteadyRate,      // The rate that the quadrature gives it.
    Output Middles,         // For each line, the variables in its middle.
    Output Found,           // The lanes whose steady state was found.
    Output Pending,         // Those left to a slower search.
    Input Initial,          // The state at time 0.
    Input InSubcells,       // These three are the lanes in at least that CellMode.
    Input Sturdy,
    Input FirstOrder,
    Output SubcellRate,     // The rate from inside the cells that are in subcells.
    Output Left,            // By line, the traces on the two sides of each inner edge or, for the test of a jump, of the lower face.
    Output Right,
    Input HasLeft,          // For that test, the lanes that have a cell on each side.
    Input HasRight,
    Output Strongest,       // The greatest relative jump that it has met in the active lanes.
    Input ForLeft,          // The fluxes for the two sides of each inner edge.
    Input ForRight,
    Output Reference,       // What the slopes of subcells deviate from, by line.
    Input LowerPolynomial,  // The traces that the polynomial would have.
    Input UpperPolynomial,
    Beside Below,
    Beside Above,
    Metrics Metric);

/// <summary>The cell's <see cref="MetricLayout"/> along each axis, unless the cells are all alike.</summary>
internal readonly record struct Metrics(Input X, Input Y, Input Z);

/// <summary>The pack beyond a side, and the lanes at which the mesh ends: at all, in a wall, and in given data.</summary>
internal readonly record struct Beside(Input State, Input Fields, Input Ends, Input Walls, Input Given);
