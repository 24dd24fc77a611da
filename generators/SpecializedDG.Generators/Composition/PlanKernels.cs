using SpecializedDG.Generators.Kernels;
using SpecializedDG.Generators.Subcells;
using SpecializedDG.Language.Physics;

namespace SpecializedDG.Generators.Composition;

/// <summary>Chooses the kernels of one plan from the <see cref="KernelSet"/>, and gives each its writer.</summary>
internal sealed class PlanKernels(MethodPool pool, Family family, KernelPlan plan, KernelSet kernels)
{
    private const int MostNodesToScreen = 64; // The screen for shores is unrolled over the whole cell.

    private readonly Physics physics = family.Physics;
    private readonly string[] inverses = new string[family.Physics.Law.Dimension];

    private bool Dries => physics.Law.Drying is not null;

    public void Build()
    {
        AddPointwise();
        foreach (var axis in physics.Axes)
        {
            AddFaces(axis);
        }

        (plan.Modal ? (Action)AddModal : AddCollocated)();
    }

    /// <summary>Plans of one law share a kernel, so <paramref name="uses"/> must hold whatever else its writer depends on.</summary>
    private string Add<TCall>(Kernel<TCall> kernel, Action<LawRoutine, TCall> write, object? uses = null, string? entry = null)
    {
        var method = pool.Add((physics, uses), kernel.Name, kernel.Summary, () =>
        {
            var routine = new LawRoutine(physics, kernel.Axis);
            write(routine, Signature.Of<TCall>(physics));
            return routine;
        });
        kernel.Table.Add((entry ?? kernel.Name, method));
        return method;
    }

    private void AddMap(Kernel<MapCall> kernel, Func<IEnumerable<Expr>> formulas, object? uses = null) =>
        Add(kernel, (routine, call) => PointKernels.Map(routine, call, [.. formulas()]), uses);

    private void AddLines(Kernel<CellCall> kernel, Action<GridLine> write, object? uses = null) =>
        Add(kernel, (routine, call) => write(new GridLine(routine, call, plan.Degree)), (plan.Degree, uses));

    // The solver asks a kernel of the set for the plan's flux, and may get another flux that stands in for it.
    private void AddFlux(Kernel<FluxCall> asked, string flux, string? standIn = null, bool damped = false)
    {
        var (kernel, written) = standIn is null ? (asked, flux) : (kernels.Flux[asked.Axis], standIn);
        kernel = kernel with { Name = kernel.Name + CodeWriter.Identifier(written) };
        Add(kernel, (routine, call) => FaceKernels.Flux(routine, call, written, damped), written, $"{asked.Name} {flux}");
    }

    private void AddPointwise()
    {
        AddMap(kernels.Observe, () => physics.Law.Variables.SelectMany(variable => variable.Components));
        AddMap(kernels.Positives, () => physics.Positives(physics.Symbols));
        Add(kernels.Inspect, PointKernels.Inspect);
        Add(kernels.Previous, ArrayKernels.Previous);
        Add(kernels.Accumulate, ArrayKernels.Accumulate);
        Add(kernels.Subtract, ArrayKernels.Subtract);
        Add(kernels.Combine, ArrayKernels.Combine);
        AddMap(kernels.StateSizes, () => physics.Scales(physics.Symbols));
        AddMap(kernels.Forward, () => family.Cell.Chart.Values, family);
        AddMap(kernels.Sensitivity, () => ChartKernels.Sensitivity(family.Cell), family);
        Add(kernels.Invert, new ChartKernels(family.Cell).Invert, family);
        if (LawDescription.HasSources(physics))
        {
            Add(kernels.Sources, SourceKernel.Write);
        }
    }

    private void AddFaces(int axis)
    {
        AddMap(kernels.Waves[axis], () => physics.Law.Waves[axis]);
        AddMap(kernels.Projectors[axis], () => Projectors.Of(physics, axis));
        if (family.Block is { } block)
        {
            AddMap(kernels.VariableProjectors[axis], () => Projectors.Of(physics, axis, block.Cell.Values), family);
        }

        if (LawDescription.HasSources(physics))
        {
            Add(kernels.Drag[axis], PointKernels.Drag);
        }

        Add(kernels.Jumps[axis], JumpKernels.Screen);
        foreach (var flux in plan.Fluxes)
        {
            AddFlux(kernels.Flux[axis], flux);
        }

        var (inversion, balance) = (family.Block is null ? family.Identity : family.Axes[axis].Inversion, family.Steady(axis));
        AddMap(kernels.LineForward[axis], () => inversion.Chart.Values, family);
        inverses[axis] = Add(kernels.LineInvert[axis], new ChartKernels(inversion).Invert, family);
        Add(kernels.Star[axis], (routine, call) => StarKernel.Write(routine, call, balance, inverses[axis]), family);
        if (plan.Modal && balance is not null)
        {
            AddMap(kernels.Reference[axis], () => [.. balance.Reference, .. balance.Allowed(physics.Symbols).State], family);
        }

        if (Dries)
        {
            Add(kernels.Hydrostatic[axis], ShoreKernels.Hydrostatic);
        }
    }

    private void AddCollocated()
    {
        Add(kernels.Survey, PointKernels.Survey);
        if (Dries)
        {
            Add(kernels.Settle, ShoreKernels.Settle);
            if (Math.Pow(plan.Degree + 1, physics.Law.Dimension) <= MostNodesToScreen)
            {
                Add(kernels.Screen, (routine, call) => ShoreKernels.Screen(routine, call, plan.Degree), plan.Degree);
            }
        }

        foreach (var axis in physics.Axes)
        {
            var subtracted = family.Steady(axis)?.Subtracted ?? [];
            var alike = string.Join(",", subtracted);
            AddTraces(axis);
            AddSubcells(axis);
            AddLines(kernels.Lines[axis], line => CollocatedKernels.Lines(line, subtracted, takesStage: false), alike);
            if (axis == physics.Law.Dimension - 1)
            {
                AddLines(kernels.Stage with { Axis = axis }, line => CollocatedKernels.Lines(line, subtracted, takesStage: true), alike);
            }

            if (physics.SourceReadsGradients)
            {
                AddLines(kernels.Slopes[axis], CollocatedKernels.Slopes);
            }
        }
    }

    private void AddTraces(int axis)
    {
        AddLines(kernels.Traces[axis], CollocatedKernels.Traces);
        AddLines(kernels.GivenBalance[axis], BalancedLine.OfGiven);
        AddMap(kernels.Terms[axis], () => [.. physics.Law.Flux[axis], .. physics.Coupling[axis].SelectMany(field => field)]);
        Add(kernels.Standing[axis], FaceKernels.Standing);
        if (family.Block is { NeedsFlatFields: true })
        {
            var chart = family.Block.Lines[axis];
            AddLines(kernels.VariableTraces[axis], line => CollocatedKernels.VariableTraces(line, chart.Values, inverses[axis]), family);
        }
        else if (family.Steady(axis) is { } balance)
        {
            AddLines(kernels.Middles[axis], line => new SteadyLine(line, balance).Middle(), family);
            AddLines(kernels.Steady[axis], line => new SteadyLine(line, balance).Quick(), family);
            AddLines(kernels.CarefulSteady[axis], line => new SteadyLine(line, balance).Careful(inverses[axis]), family);
            AddLines(kernels.SonicSteady[axis], line => new SteadyLine(line, balance).Sonic(inverses[axis]), family);
            AddLines(kernels.Balance[axis], line => BalancedLine.OfBlock(line, balance), family);
            AddLines(kernels.SubcellSteady[axis], SubcellKernels.SubtractSteady);
        }
    }

    private void AddSubcells(int axis)
    {
        AddLines(kernels.JumpTest[axis], JumpKernels.Test);
        if (plan.Degree == 1)
        {
            AddLines(kernels.Curvature[axis], JumpKernels.Curvature);
        }

        AddLines(kernels.SlopeReference[axis], SubcellKernels.Reference);
        AddLines(kernels.Edges[axis], SubcellKernels.Edges);
        AddLines(kernels.Exchange[axis], SubcellKernels.Exchange);
        AddLines(kernels.SubcellForce[axis], SubcellKernels.Force);
        AddLines(kernels.Misfit[axis], SubcellKernels.Misfit);
        AddLines(kernels.SubcellLift[axis], SubcellKernels.Lift);
        if (Dries)
        {
            AddLines(kernels.Classify[axis], ShoreKernels.Classify);
        }

        foreach (var flux in plan.Fluxes)
        {
            if (physics.Law.Faces.Fluxes.Any(declared => declared.Name == flux && !Damping.Holds(physics.Law, declared)))
            {
                AddFlux(kernels.SubcellFlux[axis], flux, damped: true);
            }
            else if (flux == "rusanov" || !CellMode.SturdyFluxes.Contains(flux))
            {
                // Rusanov's flux gives a slow shock a long tail, which upsets an open side.
                AddFlux((flux == "rusanov" ? kernels.SubcellFlux : kernels.SturdyFlux)[axis], flux, standIn: "hll");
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
            if (family.Steady(axis) is not null)
            {
                Add(kernels.SubtractVolume[axis], IntegrandKernels.SubtractVolume);
                Add(kernels.SubtractFace[axis], IntegrandKernels.SubtractFace);
            }
        }
    }
}
