using static SpecializedDG.Language.Algebra.Functions;

namespace SpecializedDG.Cases.Input.Balance;

/// <summary>The initial state and the fields on a lattice. Every table is by component and then point.</summary>
internal sealed class InitialSamples
{
    public InitialSamples(Law law, Problem problem, Lattice lattice)
    {
        (Law, Lattice) = (law, lattice);
        State = lattice.Sample(problem.Initial, law.State.Count);
        Fields = lattice.Sample(problem.Fields, law.Fields.Count);
        var speed = law.Waves.SelectMany(waves => waves).Select(Abs).Aggregate(Max);
        Sizes = Evaluate([.. law.StateVariables.SelectMany(variable => variable.Components.Select(_ => Size(variable, speed)))]);
        Speed = Evaluate([speed])[0];
        Wet = [.. Enumerable.Range(0, lattice.Count).Where(IsWet)];
    }

    public Law Law { get; }

    public Lattice Lattice { get; }

    public double[][] State { get; }

    public double[][] Fields { get; }

    /// <summary>What a change of each component is measured against. At rest, a momentum takes its size from its flux.</summary>
    public double[][] Sizes { get; }

    /// <summary>That of the fastest wave.</summary>
    public double[] Speed { get; }

    /// <summary>The points that have a state.</summary>
    public int[] Wet { get; }

    public bool IsWet(int point) =>
        double.IsFinite(State[0][point] + Speed[point]) && (Law.Drying is not { } drying || State[drying.Depth][point] > 0);

    /// <summary>The state's vectors as a share of their size: in slow flow, one to two times the Mach or Froude number.</summary>
    public IEnumerable<double> Motion()
    {
        int[] moving = [.. Law.StateVariables.SelectMany(variable => variable.Components.Select(_ => variable.IsVector)).Index()
            .Where(component => component.Item).Select(component => component.Index)];
        return Wet.Select(point => moving.Select(i => Share(State[i][point], Sizes[i][point])).DefaultIfEmpty().Max());
    }

    /// <summary>|part| / whole, and 0 for 0 / 0.</summary>
    public static double Share(double part, double whole) => part == 0 ? 0 : Math.Abs(part) / whole;

    /// <summary>Expressions in the state and the fields, at every point.</summary>
    public double[][] Evaluate(IReadOnlyList<Expr> outputs)
    {
        var runner = new Tape([.. Law.State, .. Law.Fields], outputs).CreateRunner();
        double[][] inputs = [.. State, .. Fields];
        double[][] columns = [.. outputs.Select(_ => new double[Lattice.Count])];
        for (var start = 0; start < Lattice.Count; start += runner.Capacity)
        {
            var count = Math.Min(runner.Capacity, Lattice.Count - start);
            for (var i = 0; i < inputs.Length; i++)
            {
                Array.Copy(inputs[i], start, runner.Input(i), 0, count);
            }

            runner.Run(count);
            for (var i = 0; i < columns.Length; i++)
            {
                Array.Copy(runner.Output(i), 0, columns[i], start, count);
            }
        }

        return columns;
    }

    private Expr Size(Quantity variable, Expr speed)
    {
        var fluxes = Law.Flux.SelectMany(flux => flux.Where((_, i) => variable.Components.Contains(Law.State[i])));
        return variable.Components.Select(Abs).Append(If(speed > 0, fluxes.Select(Abs).Aggregate(Max) / speed, 0)).Aggregate(Max);
    }
}
