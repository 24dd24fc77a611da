using System.Numerics;
using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Storage;

namespace SpecializedDG.Spaces;

/// <summary>
/// Finds the polynomial equilibrium variables V whose state has a modal cell's moments Û, by the iteration
/// V ← V + Π[(∂V/∂U)(Û − ΠU(V))] from the last stage's V. Where that fails, the cell uses the polynomial of its moments.
/// </summary>
internal sealed unsafe class CellInversion
{
    private const int MostSweeps = 30;

    // Relative corrections: one that is round-off, and one that may be accepted if the next is no smaller.
    private const double Converged = 4e-16;
    private const double Stalled = 1e-13;

    private readonly Discretisation d;
    private readonly Arena arena;
    private readonly Kernel expand, expandFields, project, seed, quickInvert, invert, pull, forward, sensitivity;
    private readonly double* polynomial, values, unknowns, found, changes, correction, sizes, size, previous;

    public CellInversion(Discretisation d)
    {
        var (table, points) = (d.Kernels, Math.Max(d.Basis.HeldPoints, 2 * d.Dimension * d.Basis.FacePoints));
        (this.d, arena) = (d, new Arena(d.Lanes));
        (expand, expandFields, project, invert) = (table["Expand"], table["ExpandFields"], table["Project"], table["Invert"]);
        (seed, quickInvert, pull, forward, sensitivity) = (table["Seed"], table["QuickInvert"], table["Pull"], table["Forward"], table["Sensitivity"]);
        State = arena.Vectors(points * d.Components);
        Fields = arena.Vectors(points * d.FieldCount);
        Variables = arena.Vectors(d.Evolving);
        polynomial = arena.Vectors(points * d.Components);
        values = arena.Vectors(points * d.Components);
        unknowns = arena.Vectors(points * d.Components);
        changes = arena.Vectors(points * d.Components);
        found = arena.Vectors(d.Components + 1);
        correction = arena.Vectors(d.Evolving);
        sizes = arena.Vectors(d.Components * (1 + d.Record));
        size = arena.Vectors(1);
        previous = arena.Vectors(1);
    }

    /// <summary>The state at the quadrature points.</summary>
    public double* State { get; }

    /// <summary>The fields at the quadrature points.</summary>
    public double* Fields { get; }

    /// <summary>The modes of V.</summary>
    public double* Variables { get; }

    /// <summary>Inverts the given lanes of a pack, and returns those that failed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Run(double* moments, double* fieldModes, int lanes)
    {
        var points = d.Basis.HeldPoints;
        d.Copy(moments + (d.Evolving * d.Lanes), Variables, d.Evolving);
        expandFields.Run(fieldModes, Fields);
        expand.Run(moments, polynomial);
        seed.Run(points, polynomial, Fields, unknowns);
        sensitivity.Run(1, moments, fieldModes, sizes);
        new Span<double>(previous, d.Lanes).Fill(double.PositiveInfinity);
        var (pending, failed) = (lanes, 0);
        for (var sweep = 0; pending != 0; sweep++)
        {
            expand.Run(Variables, values);
            failed |= Solve(points, values, Fields, polynomial, State, lanes & ~failed);
            project.Run(State, correction);
            for (var i = 0; i < d.Evolving * d.Lanes; i += Vector<double>.Count)
            {
                (Vector.Load(moments + i) - Vector.Load(correction + i)).Store(correction + i);
            }

            expand.Run(correction, changes);
            pull.Run(points, State, Fields, unknowns, changes);
            project.Run(changes, correction);
            Measure();
            foreach (var lane in new LaneSet(pending))
            {
                var shrinking = size[lane] < 0.9 * previous[lane];
                var done = size[lane] <= Converged || (size[lane] <= Stalled && !(size[lane] < 0.5 * previous[lane]));
                failed |= !done && (!shrinking || sweep == MostSweeps) ? 1 << lane : 0;
                pending &= done ? ~(1 << lane) : ~0;
                previous[lane] = size[lane];
            }

            pending &= ~failed;
            Correct(pending);
        }

        if (failed != 0)
        {
            d.CopyLanes(polynomial, State, points * d.Components, failed);
            forward.Run(points, polynomial, Fields, values);
            project.Run(values, correction);
            d.CopyLanes(correction, Variables, d.Evolving, failed);
        }

        return failed;
    }

    /// <summary>The state at any points, on the branch of the starts. It returns the lanes in which some point had to keep its start.</summary>
    public int SolveFrom(int points, double* variables, double* fields, double* starts, double* state, int lanes)
    {
        seed.Run(points, starts, fields, unknowns);
        return Solve(points, variables, fields, starts, state, lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Solve(int points, double* variables, double* fields, double* starts, double* state, int lanes)
    {
        var (run, failed) = (d.StateRun, 0);
        for (var next = 0; next < points; next += Modes.Chains)
        {
            // The last group overlaps the one before it, so that it is full.
            var first = Math.Max(Math.Min(next, points - Modes.Chains), 0);
            var hard = points < Modes.Chains ? lanes
                : quickInvert.Run(1, variables + (first * run), fields + (first * d.FieldRun), unknowns + (first * run), state + (first * run)).Hard & lanes;
            for (var point = first; hard != 0 && point < Math.Min(first + Modes.Chains, points); point++)
            {
                var at = fields + (point * d.FieldRun);
                invert.Run(1, starts + (point * run), at, variables + (point * run), found);
                var lost = hard & ~d.LanesFrom(found + run, RootStatus.Clamped);
                d.CopyLanes(starts + (point * run), found, d.Components, lost);
                d.CopyLanes(found, state + (point * run), d.Components, hard);
                seed.Run(1, state + (point * run), at, unknowns + (point * run));
                failed |= lost;
            }
        }

        return failed;
    }

    // The largest correction in each lane, relative to the size of its variable; NaN if there is one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure()
    {
        for (var lane = 0; lane < d.Lanes; lane += Vector<double>.Count)
        {
            var largest = Vector<double>.Zero;
            for (var c = 0; c < d.Components; c++)
            {
                var (most, sum) = (Vector<double>.Zero, Vector<double>.Zero);
                for (var i = (c * d.Lanes) + lane; i < d.Evolving * d.Lanes; i += d.StateRun)
                {
                    var value = Vector.Abs(Vector.Load(correction + i));
                    (most, sum) = (Vector.MaxNative(most, value), sum + value);
                }

                largest = Vector.Max(largest, (most + (0 * sum)) / (Vector.Load(sizes + (c * d.Lanes) + lane) + most + Vector.Create(1e-300)));
            }

            largest.Store(size + lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correct(int lanes)
    {
        for (var lane = 0; lane < d.Lanes && lanes != 0; lane += Vector<double>.Count)
        {
            var mask = Vector.GreaterThan<double>(Vector.Load(d.Mask(lanes) + lane), Vector<double>.Zero);
            for (var i = lane; i < d.Evolving * d.Lanes; i += d.Lanes)
            {
                (Vector.Load(Variables + i) + (mask & Vector.Load(correction + i))).Store(Variables + i);
            }
        }
    }
}
