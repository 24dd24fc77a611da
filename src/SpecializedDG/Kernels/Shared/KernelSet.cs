namespace SpecializedDG.Kernels;

/// <summary>
/// Every kernel: its name, its signature and what it computes. The generator writes those that a plan needs, and the solver calls them.
/// </summary>
internal sealed class KernelSet(KernelTable table)
{
    // At points.
    public Kernel<MapCall> Observe { get; } = new(table, "Every variable that users can name.");
    public Kernel<MapCall> Positives { get; } = new(table, "What must stay positive.");
    public Kernel<MapCall> Nonnegatives { get; } = new(table, "What must not go below 0.");
    public Kernel<MapCall> Bed { get; } = new(table, "The level at which there is no depth.");
    public Kernel<MapCall> StateSizes { get; } = new(table, "The sizes of the state's components.");
    public Kernel<MapCall> Traffic { get; } = new(table, "The greatest flux of each component that may vanish, then the greatest speed.");
    public Kernel<MapCall> Join { get; } = new(table, "Joins the state and the fields into traces.");
    public ByAxis<MapCall> Waves { get; } = new(table, "The wave speeds.");
    public ByAxis<MapCall> Matrix { get; } = new(table, "The matrix whose eigenvalues they bound, by rows.");
    public ByAxis<MapCall> Projectors { get; } = new(table, "The wave speeds, then the projector onto each wave.");
    public ByAxis<MapCall> VariableProjectors { get; } = new(table, "The same waves, in the equilibrium variables.");
    public ByAxis<MapCall> Terms { get; } = new(table, "The flux, then the factors of the fields' slopes, and any of the state's.");
    public Kernel<InspectCall> Inspect { get; } = new(table, "Flags states that are not finite or not positive.");
    public Kernel<SurveyCall> Survey { get; } = new(table, "Flags states that are not admissible, and finds the greatest speeds.");
    public Kernel<SettleCall> Settle { get; } = new(table, "Slows water too thin to carry a velocity, and clears round-off.");
    public Kernel<SourceCall> Sources { get; } = new(table, "Adds the plain and the stiff sources to the rate.");
    public ByAxis<DragCall> Drag { get; } = new(table, "The share of the fields' force that the other sources cancel.");

    // Between the state and equilibrium variables: those of a whole cell, or those along the lines of one axis.
    public Kernel<MapCall> Forward { get; } = new(table, "The equilibrium variables.");
    public ByAxis<MapCall> LineForward { get; } = new(table, "The equilibrium variables along an axis.");
    public Kernel<InvertCall> Invert { get; } = new(table, "The state with given variables near another, then its RootStatus.");
    public ByAxis<InvertCall> LineInvert { get; } = new(table, "The state with given variables along an axis, then its RootStatus.");
    public ByAxis<MapCall> Powers { get; } = new(table, "The power of the girth as which each variable goes in steady flow.");
    public Kernel<MapCall> Sensitivity { get; } = new(table, "The variables' sizes, then their Jacobians by state and by fields.");

    // On faces.
    public Kernel<ShiftCall> Previous { get; } = new(table, "Gives each cell of the upper pack the values of the cell before it.");
    public Kernel<ShiftCall> Next { get; } = new(table, "Gives each cell of the lower pack the values of the cell after it.");
    public ByAxis<FluxCall> Flux { get; } = new(table, "The numerical flux. Flags unsound traces, and jumps in the fields.");
    public ByAxis<FluxCall> SubcellFlux { get; } = new(table, "What stands in for that flux in subcells.");
    public ByAxis<FluxCall> SturdyFlux { get; } = new(table, "What stands in for that flux in a strong shock.");
    public ByAxis<StandingCall> Standing { get; } = new(table, "Keeps a jump sharp that nearly stands still. Flags the others.");
    public ByAxis<JumpsCall> Jumps { get; } = new(table, "Flags the faces at which the state jumps noticeably.");
    public ByAxis<StarCall> Star { get; } = new(table, "Carries both traces along their steady states to the higher obstacle.");
    public ByAxis<HydrostaticCall> Hydrostatic { get; } = new(table, "The fluxes between two traces of which either may be dry.");
    public ByAxis<WallCall> Wall { get; } = new(table, "Turns traces into those beyond a wall.");
    public ByAxis<OutletCall> Outlet { get; } = new(table, "Gives a trace the entering waves of a steady state.");

    // On arrays.
    public Kernel<AccumulateCall> Accumulate { get; } = new(table, "Adds terms to sums.");
    public Kernel<SubtractCall> Subtract { get; } = new(table, "Takes terms from values.");
    public Kernel<CombineCall> Combine { get; } = new(table, "One Runge-Kutta stage from a finished rate.");

    // On collocated cells.
    public ByAxis<CellCall> Traces { get; } = new(table, "Interpolates the state to the faces.");
    public ByAxis<CellCall> VariableTraces { get; } = new(table, "Interpolates the block's variables, and solves for the traces.");
    public ByAxis<CellCall> Products { get; } = new(table, "The non-conservative products at the nodes.");
    public ByAxis<CellCall> Lines { get; } = new(table, "The rate along one axis.");
    public Kernel<CellCall> Stage { get; } = new(table, "Completes the rate along the last axis, and takes a Runge-Kutta stage.");
    public ByAxis<CellCall> Slopes { get; } = new(table, "The slopes of the fields, by node, axis and field.");
    public Kernel<CellCall> Radial { get; } = new(table, "Flags the cells whose flow along a radius spreads as a steady one does.");
    public ByAxis<CellCall> Middles { get; } = new(table, "The variables in the middle of each line, and a start for their roots.");
    public ByAxis<CellCall> Steady { get; } = new(table, "The steady state of each line, by a few unguarded steps from its middle.");
    public ByAxis<CellCall> CarefulSteady { get; } = new(table, "The steady state of the lines that need guarded roots.");
    public ByAxis<CellCall> SonicSteady { get; } = new(table, "The steady state of time 0, for sonic lines that began on one.");
    public ByAxis<CellCall> Balance { get; } = new(table, "The traces about each line's steady state, and that state's rate.");
    public ByAxis<CellCall> GivenBalance { get; } = new(table, "The traces about the steady state that the problem gives.");
    public ByAxis<CellCall> JumpTest { get; } = new(table, "Flags the faces whose jump stands out from the range of the two cells.");
    public ByAxis<CellCall> Curvature { get; } = new(table, "Flags the cells that lie on no parabola with their two neighbours.");
    public Kernel<CellCall> Squeeze { get; } = new(table, "Evens out amounts that dip below 0 in the stage's result.");
    public Kernel<CellCall> Screen { get; } = new(table, "Flags the cells that may be on a shore.");
    public ByAxis<CellCall> Classify { get; } = new(table, "Flags the cells that are dry, or nearly so, at a node or on a face.");

    // On subcells.
    public ByAxis<CellCall> SlopeReference { get; } = new(table, "What slopes deviate from, at the nodes and on the edges.");
    public ByAxis<CellCall> Edges { get; } = new(table, "The states on the edges of subcells. Flags strong shocks.");
    public ByAxis<CellCall> Misfit { get; } = new(table, "Flags the faces on which no polynomial would fit.");
    public ByAxis<CellCall> Exchange { get; } = new(table, "Adds the fluxes through the inner edges to the subcells' rate.");
    public ByAxis<CellCall> SubcellForce { get; } = new(table, "Adds the fields' force and the products to the subcells' rate.");
    public ByAxis<CellCall> SubcellSteady { get; } = new(table, "Takes from that rate what subcells make of the steady state.");
    public ByAxis<CellCall> SubcellLift { get; } = new(table, "Adds the fluxes through a cell's faces to its outer subcells.");

    // On modal cells.
    public Kernel<ExpandCall> Expand { get; } = new(table, "Evaluates the state's modes at the quadrature points.");
    public Kernel<ExpandCall> ExpandFields { get; } = new(table, "Evaluates the fields' modes at the quadrature points.");
    public Kernel<ExpandCall> ExpandFaces { get; } = new(table, "Evaluates the state's modes on the faces, by axis and side.");
    public Kernel<ExpandCall> ExpandFaceFields { get; } = new(table, "Evaluates the fields' modes on the faces.");
    public Kernel<ExpandCall> FieldSlopes { get; } = new(table, "The fields' slopes, by quadrature point, axis and field.");
    public Kernel<ProjectCall> Project { get; } = new(table, "Projects values at the quadrature points onto the modes.");
    public Kernel<IntegrandsCall> Integrands { get; } = new(table, "The flux along each axis, then the balanced source.");
    public Kernel<IntegrateCall> Integrate { get; } = new(table, "Fluxes against the modes' slopes, and the source against the modes.");
    public ByAxis<LiftCall> LiftModes { get; } = new(table, "Adds the fluxes through two faces to the rate.");
    public Kernel<SeedCall> Seed { get; } = new(table, "The unknowns of the inversion for a given state.");
    public Kernel<GuessCall> Guess { get; } = new(table, "The unknowns of the inversion, and the equilibrium variables.");
    public Kernel<QuickInvertCall> QuickInvert { get; } = new(table, "Modes.Chains states from good unknowns, which it improves.");
    public Kernel<PullCall> Pull { get; } = new(table, "Turns small changes of the state into those of the variables.");
    public ByAxis<MapCall> Reference { get; } = new(table, "The variables of a steady state nearby, then a start for finding it.");
    public ByAxis<SubtractVolumeCall> SubtractVolume { get; } = new(table, "Takes a steady state's terms from the integrands.");
    public ByAxis<SubtractFaceCall> SubtractFace { get; } = new(table, "Minus a steady state's flux through a face.");
}
