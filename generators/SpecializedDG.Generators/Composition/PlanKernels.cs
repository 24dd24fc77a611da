using SpecializedDG.Generators.Emit;
using SpecializedDG.Generators.Inversions;
using SpecializedDG.Generators.Kernels;
using SpecializedDG.Generators.Mathematics;
using SpecializedDG.Generators.Subcells;
using SpecializedDG.Kernels;
using SpecializedDG.Language.Laws;
using SpecializedDG.Language.Physics;

namespace SpecializedDG.Generators.Composition;

/// <summary>What is derived once from a law and one of its blocks, for all plans that use them.</summary>
internal sealed class Family
{
    public Family(Physics physics, string equilibrium)
    {
        var state = physics.Symbols.State;
        Physics = physics;
        Block = physics.Law.Equilibria.FirstOrDefault(block => block.Name == equilibrium);
        Identity = Inversion.For(physics, new Chart(state, [.. state.Select(symbol => physics.Graph.Symbol(symbol.Name))], null));
        Cell = Block is null ? Identity : Inversion.For(physics, Block.Cell);
        Axes = Block is null ? [] : [.. physics.Axes.Select(axis => new Balance(physics, Block, axis))];
    }

    public Physics Physics { get; }

    public Equilibrium? Block { get; }

    public Inversion Identity { get; }

    public Inversion Cell { get; }

    public Balance[] Axes { get; }
}

/// <summary>Chooses the kernels of one plan, under the names by which the solver asks for them.</summary>
internal sealed class PlanKernels(MethodPool pool, Family family, KernelPlan plan)
{
    /// <summary>The screen for shores is unrolled over the whole cell.</summary>
    private const int MostNodesToScreen = 64;

    private readonly Physics physics = family.Physics;
    private readonly List<(string Name, string Method)> entries = [];
    private readonly int degree = plan.Degree;

    public List<(string Name, string Method)> Build()
    {
        AddPointwise();
        foreach (var axis in physics.Axes)
        {
            AddFaces(axis, "XYZ"[axis]);
        }

        if (plan.Modal)
        {
            AddModal();
        }
        else
        {
            AddCollocated();
        }

        return entries;
    }

    private string Add(object owner, string name, Func<Routine> build, string? key = null)
    {
        entries.Add((key ?? name, pool.Add(owner, name, build)));
        return entries[entries.Count - 1].Method;
    }

    private void AddPointwise()
    {
        Add(physics, "Observe", () => PointKernels.Observe(physics));
        Add(physics, "Positives", () => PointKernels.Positives(physics));
        Add(physics, "Inspect", () => PointKernels.Inspect(physics, withSpeeds: false));
        Add(physics, "Previous", () => ArrayKernels.Previous(physics.Graph, physics.Record));
        Add(physics, "Accumulate", () => ArrayKernels.Add(physics.Graph));
        Add(physics, "Subtract", () => ArrayKernels.Subtract(physics.Graph));
        Add(physics, "Combine", () => ArrayKernels.Combine(physics.Graph));
        Add(physics, "StateSizes", () => PointKernels.Map(physics, "The sizes of the state's components.", physics.Scales(physics.Symbols)));
        AddChart("", family.Cell);
        if (LawDescription.HasSources(physics))
        {
            Add(physics, "Sources", () => SourceKernel.For(physics));
        }
    }

    private string AddChart(string suffix, Inversion inversion)
    {
        Add(family, "Forward" + suffix, () => ChartKernels.Forward(inversion));
        Add(family, "Sensitivity" + suffix, () => ChartKernels.Sensitivity(inversion));
        return Add(family, "Invert" + suffix, () => ChartKernels.Invert(inversion));
    }

    private void AddFaces(int axis, char letter)
    {
        var balance = family.Block is null ? null : family.Axes[axis];
        Add(physics, $"Waves{letter}", () => PointKernels.Waves(physics, axis));
        Add(physics, $"Projectors{letter}", () => PointKernels.Split(physics, axis, null));
        if (family.Block is { } block)
        {
            Add(family, $"VariableProjectors{letter}", () => PointKernels.Split(physics, axis, block.Cell.Values));
        }

        if (LawDescription.HasSources(physics))
        {
            Add(physics, $"Drag{letter}", () => SourceKernel.Drag(physics, axis));
        }

        Add(physics, $"Jumps{letter}", () => JumpKernels.Screen(physics, axis));
        foreach (var flux in plan.Fluxes)
        {
            // The owner tells apart names that differ only in what an identifier cannot hold.
            Add((physics, flux), $"Flux{letter}{CodeWriter.Identifier(flux)}", () => FaceKernels.Flux(physics, axis, flux), $"Flux{letter} {flux}");
        }

        var invert = AddChart($"{letter}", balance?.Inversion ?? family.Identity);
        Add(family, $"Star{letter}", () => FaceKernels.Star(physics, axis, balance, invert));
        if (plan.Modal && balance is { Steadiness: not Steadiness.None })
        {
            Add(family, $"Reference{letter}", balance.ReferenceKernel);
        }

        if (physics.Law.Drying is { } drying)
        {
            Add(physics, $"Hydrostatic{letter}", () => new ShoreKernels(physics, drying).Hydrostatic(axis));
        }
    }

    private void AddCollocated()
    {
        var plain = (physics, degree);
        var (drying, last) = (physics.Law.Drying, physics.Law.Dimension - 1);
        Add(physics, "Survey", () => PointKernels.Inspect(physics, withSpeeds: true));
        if (drying is not null)
        {
            Add(physics, "Settle", new ShoreKernels(physics, drying).Settle);
            if (Math.Pow(degree + 1, last + 1) <= MostNodesToScreen)
            {
                Add(plain, "Screen", () => new ShoreKernels(physics, drying).Screen(degree));
            }
        }

        foreach (var axis in physics.Axes)
        {
            var (letter, subtracted) = ("XYZ"[axis], family.Block is null ? [] : family.Axes[axis].Subtracted);
            var alike = (plain, string.Join(",", subtracted));
            AddTraces(axis, letter);
            AddSubcells(axis, letter);
            Add(alike, $"Lines{letter}", () => CollocatedKernels.Lines(physics, degree, axis, subtracted, takesStage: false));
            if (axis == last)
            {
                Add(alike, "Stage", () => CollocatedKernels.Lines(physics, degree, axis, subtracted, takesStage: true));
            }

            if (physics.SourceReadsGradients)
            {
                Add(plain, $"Slopes{letter}", () => CollocatedKernels.Slopes(physics, degree, axis));
            }
        }
    }

    private void AddTraces(int axis, char letter)
    {
        var (plain, balanced, invert) = ((physics, degree), (family, degree), entries.Find(entry => entry.Name == $"Invert{letter}").Method);
        Add(plain, $"Traces{letter}", () => CollocatedKernels.Traces(physics, degree, axis));
        Add(plain, $"GivenBalance{letter}", () => BalancedLine.OfGiven(physics, degree, axis));
        Add(physics, $"Terms{letter}", () => PointKernels.Terms(physics, axis));
        Add(physics, $"Standing{letter}", () => FaceKernels.Standing(physics, axis));
        if (family.Block is { NeedsFlatFields: true })
        {
            Add(balanced, $"VariableTraces{letter}", () => CollocatedKernels.VariableTraces(family.Axes[axis].Inversion, degree, axis, invert));
        }
        else if (family.Block is not null && family.Axes[axis].Steadiness != Steadiness.None)
        {
            var balance = family.Axes[axis];
            Add(balanced, $"Middles{letter}", () => SteadyLine.Middle(balance, degree));
            Add(balanced, $"Steady{letter}", () => SteadyLine.Quick(balance, degree));
            Add(balanced, $"CarefulSteady{letter}", () => SteadyLine.Careful(balance, degree, invert));
            Add(balanced, $"SonicSteady{letter}", () => SteadyLine.Sonic(balance, degree, invert));
            Add(balanced, $"Balance{letter}", () => BalancedLine.OfBlock(balance, degree));
            Add(plain, $"SubcellSteady{letter}", () => SubcellKernels.SubtractSteady(physics, degree, axis));
        }
    }

    private void AddSubcells(int axis, char letter)
    {
        var plain = (physics, degree);
        Add(plain, $"JumpTest{letter}", () => JumpKernels.Test(physics, degree, axis));
        if (degree == 1)
        {
            Add(plain, $"Curvature{letter}", () => JumpKernels.Curvature(physics, axis));
        }

        Add(plain, $"SlopeReference{letter}", () => SubcellKernels.Reference(physics, degree, axis));
        Add(plain, $"Edges{letter}", () => SubcellKernels.Edges(physics, degree, axis));
        Add(plain, $"Exchange{letter}", () => SubcellKernels.Exchange(physics, degree, axis));
        Add(plain, $"SubcellForce{letter}", () => SubcellKernels.Force(physics, degree, axis));
        Add(plain, $"Misfit{letter}", () => SubcellKernels.Misfit(physics, degree, axis));
        Add(plain, $"SubcellLift{letter}", () => SubcellKernels.Lift(physics, degree, axis));
        if (physics.Law.Drying is { } drying)
        {
            Add(plain, $"Classify{letter}", () => new ShoreKernels(physics, drying).Classify(degree, axis));
        }

        foreach (var flux in plan.Fluxes)
        {
            if (physics.Law.Faces.Fluxes.Any(declared => declared.Name == flux && !Damping.Holds(physics.Law, declared)))
            {
                var name = $"DampedFlux{letter}{CodeWriter.Identifier(flux)}";
                Add((physics, flux), name, () => FaceKernels.Flux(physics, axis, flux, damped: true), $"SubcellFlux{letter} {flux}");
            }
            else if (flux == "rusanov" || !CellMode.SturdyFluxes.Contains(flux))
            {
                // Rusanov's flux gives a slow shock a long tail, which upsets an open side.
                var key = flux == "rusanov" ? "SubcellFlux" : "SturdyFlux";
                Add((physics, "hll"), $"Flux{letter}hll", () => FaceKernels.Flux(physics, axis, "hll"), $"{key}{letter} {flux}");
            }
        }
    }

    private void AddModal()
    {
        var (owner, width) = ((physics, degree), physics.Components);
        var modal = new ModalKernels(physics.Graph, physics.Law.Dimension, degree);
        Add(owner, "Expand", () => modal.Expand(width));
        Add(owner, "ExpandFaces", () => modal.ExpandFaces(width));
        Add(owner, "ExpandFields", () => modal.Expand(physics.FieldCount));
        Add(owner, "ExpandFaceFields", () => modal.ExpandFaces(physics.FieldCount));
        Add(owner, "FieldSlopes", () => modal.Slopes(physics.FieldCount));
        Add(owner, "Project", () => modal.Project(width));
        Add(owner, "Integrate", () => modal.Integrate(width));
        Add(physics, "Integrands", () => ModalKernels.Integrands(physics));
        Add(physics, "Next", () => ArrayKernels.Next(physics.Graph, width));
        Add(physics, "Join", () => ArrayKernels.Join(physics));
        if (family.Block is not null)
        {
            Add(family, "Seed", () => ChartKernels.Seed(family.Cell, withVariables: false));
            Add(family, "Guess", () => ChartKernels.Seed(family.Cell, withVariables: true));
            Add(family, "QuickInvert", () => ChartKernels.QuickInvert(family.Cell));
            Add(family, "Pull", () => ChartKernels.Pull(family.Cell));
        }

        foreach (var axis in physics.Axes)
        {
            var letter = "XYZ"[axis];
            Add(owner, $"LiftModes{letter}", () => modal.Lift(width, axis));
            if (family.Block is not null && family.Axes[axis].Steadiness != Steadiness.None)
            {
                Add(physics, $"SubtractVolume{letter}", () => ModalKernels.SubtractVolume(physics, axis));
                Add(physics, $"SubtractFace{letter}", () => ModalKernels.SubtractFace(physics, axis));
            }
        }
    }
}
