using SpecializedDG.Generators.Kernels;
using SpecializedDG.Generators.Subcells;
using SpecializedDG.Language.Laws;

namespace SpecializedDG.Generators.Composition;

/// <summary>Chooses the kernels of one plan from the <see cref="KernelSet"/>, and gives each its writer.</summary>
internal sealed class PlanKernels(MethodPool pool, Family family, KernelPlan plan, KernelSet kernels)
{
    private const int MostNodesToScreen = 64; // The screen for shores is unrolled over the whole cell.

    private readonly Physics physics = family.Physics;
    private readonly bool dries = plan.Law.Drying is not null, hasSources = LawDescription.HasSources(family.Physics);
    private readonly bool hasAmounts = plan.Law.Nonnegative.Count > 0, hasProducts = plan.Law.HasProducts;

    public void Build()
    {
        AddPointwise();
        physics.Axes.ToList().ForEach(AddFaces);
        (plan.Modal ? (Action)AddModal : AddCollocated)();
    }

    /// <summary>Plans of one law share a kernel, so <paramref name="uses"/> must hold whatever else its writer depends on.</summary>
    private void Add<T>(Kernel<T> kernel, Action<LawRoutine, T> write, object? uses = null, bool when = true, string? entry = null)
    {
        if (when)
        {
            kernel.Table.Add((entry ?? kernel.Name, pool.Add((physics, uses), kernel.Name, kernel.Summary, Write)));
        }

        Routine Write()
        {
            var routine = new LawRoutine(physics, kernel.Axis);
            write(routine, Signature.Of<T>(physics));
            return routine;
        }
    }

    private void AddMap(Kernel<MapCall> kernel, Func<IEnumerable<Expr>> formulas, object? uses = null, bool when = true) =>
        Add(kernel, (routine, call) => PointKernels.Map(routine, call, [.. formulas()]), uses, when);

    private void AddLines(Kernel<CellCall> kernel, Action<GridLine> write, object? uses = null, bool when = true) =>
        Add(kernel, (routine, call) => write(new GridLine(routine, call, plan.Degree)), (plan.Degree, uses), when);

    // The solver asks a kernel of the set for the plan's flux, and may get another flux that stands in for it.
    private void AddFlux(Kernel<FluxCall> asked, string flux, string? standIn = null, bool damped = false)
    {
        var (kernel, written) = standIn is null ? (asked, flux) : (kernels.Flux[asked.Axis], standIn);
        kernel = kernel with { Name = kernel.Name + CodeWriter.Identifier(written) };
        Add(kernel, (routine, call) => FaceKernels.Flux(routine, call, written, damped), written, entry: $"{asked.Name} {flux}");
    }

    private void AddPointwise()
    {
        AddMap(kernels.Observe, () => physics.Law.Variables.SelectMany(variable => variable.Components));
        AddMap(kernels.Positives, () => physics.Positives(physics.Symbols));
        AddMap(kernels.Nonnegatives, () => AmountKernels.Quantities(physics), when: hasAmounts);
        AddMap(kernels.Bed, () => [physics.Bed(physics.Symbols.Fields)], when: dries);
        Add(kernels.Inspect, PointKernels.Inspect);
        Add(kernels.Previous, ArrayKernels.Previous);
        Add(kernels.Accumulate, ArrayKernels.Accumulate);
        Add(kernels.Subtract, ArrayKernels.Subtract);
        Add(kernels.Combine, ArrayKernels.Combine);
        AddMap(kernels.StateSizes, () => physics.Scales(physics.Symbols));
        AddMap(kernels.Traffic, () => Roughness.Traffic(physics), when: Roughness.HasPartners(physics));
        AddMap(kernels.Forward, () => family.Cell.Chart.Values, family);
        AddMap(kernels.Sensitivity, () => ChartKernels.Sensitivity(family.Cell), family);
        Add(kernels.Invert, new ChartKernels(family.Cell).Invert, family);
        Add(kernels.Sources, SourceKernel.Write, when: hasSources);
    }

    private void AddFaces(int axis)
    {
        var (block, balance, invert) = (family.Block, family.Steady(axis), kernels.LineInvert[axis]);
        var inversion = block is null ? family.Cell : family.Axes[axis].Inversion;
        AddMap(kernels.Waves[axis], () => physics.Law.Waves[axis]);
        AddMap(kernels.Projectors[axis], () => Projectors.Of(physics, axis));
        AddMap(kernels.VariableProjectors[axis], () => Projectors.Of(physics, axis, block!.Cell.Values), family, when: block is not null);
        Add(kernels.Drag[axis], PointKernels.Drag, when: hasSources);
        AddMap(kernels.Matrix[axis], () => physics.Law.Matrix(axis).SelectMany(row => row), when: plan.Law.WavesAreBounds);
        Add(kernels.Wall[axis], FaceKernels.Wall);
        Add(kernels.Outlet[axis], OutletKernel.Write);
        Add(kernels.Jumps[axis], JumpKernels.Screen);
        plan.Fluxes.ToList().ForEach(flux => AddFlux(kernels.Flux[axis], flux));
        AddMap(kernels.LineForward[axis], () => inversion.Chart.Values, family);
        Add(invert, new ChartKernels(inversion).Invert, family);
        Add(kernels.Star[axis], (routine, call) => StarKernel.Write(routine, call, balance, invert), family);
        AddMap(kernels.Reference[axis], () => [.. balance!.Reference, .. balance.Start], family, when: plan.Modal && balance != null);
        Add(kernels.Hydrostatic[axis], ShoreKernels.Hydrostatic, when: dries);
    }

    private void AddCollocated()
    {
        var isSmall = Math.Pow(plan.Degree + 1, physics.Law.Dimension) <= MostNodesToScreen;
        Add(kernels.Survey, PointKernels.Survey);
        Add(kernels.Settle, ShoreKernels.Settle, when: dries);
        Add(kernels.Squeeze, (routine, call) => AmountKernels.Squeeze(routine, call, plan.Degree), plan.Degree, when: hasAmounts);
        Add(kernels.Screen, (routine, call) => ShoreKernels.Screen(routine, call, plan.Degree), plan.Degree, when: dries && isSmall);
        foreach (var axis in physics.Axes)
        {
            var subtracted = family.ThroughCell(axis)?.Subtracted ?? [];
            var (alike, isLast) = (string.Join(",", subtracted), axis == physics.Law.Dimension - 1);
            AddTraces(axis, family.Block, kernels.LineInvert[axis]);
            AddSubcells(axis);
            AddLines(kernels.Lines[axis], line => CollocatedKernels.Lines(line, subtracted, takesStage: false), alike);
            AddLines(kernels.Stage with { Axis = axis }, line => CollocatedKernels.Lines(line, subtracted, true), alike, when: isLast);
            AddLines(kernels.Products[axis], CollocatedKernels.Products, when: hasProducts);
            AddLines(kernels.Slopes[axis], CollocatedKernels.Slopes, when: physics.SourceReadsGradients);
        }
    }

    private void AddTraces(int axis, Equilibrium? block, Kernel<InvertCall> invert)
    {
        AddLines(kernels.Traces[axis], CollocatedKernels.Traces);
        AddLines(kernels.GivenBalance[axis], line => new BalancedLine(line).OfGiven());
        var factors = hasProducts ? [.. physics.Coupling[axis], .. physics.Law.Products[axis].Transpose()] : physics.Coupling[axis];
        AddMap(kernels.Terms[axis], () => [.. physics.Law.Flux[axis], .. factors.SelectMany(column => column)]);
        Add(kernels.Standing[axis], FaceKernels.Standing);
        if (block is { NeedsFlatFields: true })
        {
            AddLines(kernels.VariableTraces[axis], line => CollocatedKernels.VariableTraces(line, block.Lines[axis], invert), family);
        }
        else if (family.ThroughCell(axis) is { } balance)
        {
            AddMap(kernels.Powers[axis], () => balance.Powers.Select(power => physics.Graph.Constant(power)), family, when: balance.Widens);
            AddLines(kernels.Radial, line => new SteadyLine(line, balance).Radial(), family, when: axis == 0 && balance.Widens);
            AddLines(kernels.Middles[axis], line => new SteadyLine(line, balance).Middle(), family);
            AddLines(kernels.Steady[axis], line => new SteadyLine(line, balance).Quick(), family);
            AddLines(kernels.CarefulSteady[axis], line => new SteadyLine(line, balance).Careful(invert), family);
            AddLines(kernels.SonicSteady[axis], line => new SteadyLine(line, balance).Sonic(invert), family);
            AddLines(kernels.Balance[axis], line => new BalancedLine(line).OfBlock(balance), family);
            AddLines(kernels.SubcellSteady[axis], SubcellKernels.SubtractSteady);
        }
    }

    private void AddSubcells(int axis)
    {
        AddLines(kernels.JumpTest[axis], JumpKernels.Test);
        AddLines(kernels.Curvature[axis], JumpKernels.Curvature, when: plan.Degree == 1);
        AddLines(kernels.SlopeReference[axis], SubcellKernels.Reference);
        AddLines(kernels.Edges[axis], SubcellKernels.Edges);
        AddLines(kernels.Exchange[axis], SubcellKernels.Exchange);
        AddLines(kernels.SubcellForce[axis], SubcellKernels.Force);
        AddLines(kernels.Misfit[axis], SubcellKernels.Misfit);
        AddLines(kernels.SubcellLift[axis], SubcellKernels.Lift);
        AddLines(kernels.Classify[axis], ShoreKernels.Classify, when: dries);
        foreach (var flux in plan.Fluxes)
        {
            if (physics.CentralFluxes.Contains(flux))
            {
                AddFlux(kernels.SubcellFlux[axis], flux, damped: true);
            }
            else if (flux == "rusanov" || !CellMode.SturdyFluxes.Contains(flux))
            {
                // Rusanov's flux gives a slow shock a long tail, which upsets an open side. The polynomial one is for smooth flow.
                var place = flux == "rusanov" || flux == plan.Law.DefaultFlux ? kernels.SubcellFlux : kernels.SturdyFlux;
                AddFlux(place[axis], flux, standIn: "hll");
            }
        }
    }

    private void AddModal()
    {
        var (state, fields) = (new ModalKernels(plan, physics.Components), new ModalKernels(plan, physics.FieldCount));
        Add(kernels.Expand, state.Expand, plan.Degree);
        Add(kernels.ExpandFaces, state.ExpandFaces, plan.Degree);
        Add(kernels.ExpandFields, fields.Expand, plan.Degree);
        Add(kernels.ExpandFaceFields, fields.ExpandFaces, plan.Degree);
        Add(kernels.FieldSlopes, fields.Slopes, plan.Degree);
        Add(kernels.Project, state.Project, plan.Degree);
        Add(kernels.Integrate, state.Integrate, plan.Degree);
        Add(kernels.Integrands, IntegrandKernels.Volume);
        Add(kernels.Next, ArrayKernels.Next);
        AddMap(kernels.Join, () => physics.Symbols.Trace);
        if (family.Block is not null)
        {
            var chart = new ChartKernels(family.Cell);
            Add(kernels.Seed, chart.Seed, family);
            Add(kernels.Guess, chart.Guess, family);
            Add(kernels.QuickInvert, chart.QuickInvert, family);
            Add(kernels.Pull, chart.Pull, family);
        }

        foreach (var axis in physics.Axes)
        {
            Add(kernels.LiftModes[axis], state.Lift, plan.Degree);
            Add(kernels.SubtractVolume[axis], IntegrandKernels.SubtractVolume, when: family.Steady(axis) is not null);
            Add(kernels.SubtractFace[axis], IntegrandKernels.SubtractFace, when: family.Steady(axis) is not null);
        }
    }
}
