using System.Numerics;
using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Storage;

namespace SpecializedDG.Spaces;

/// <summary>
/// Finds the polynomial equilibrium variables V whose state has a modal cell's moments Û, by the iteration
/// V ← V + Π[(∂V/∂U)(Û − ΠU(V))] from the last stage's V. Where that fails Newton's method may follow,
/// and failing that the cell uses the polynomial of its moments.
/// </summary>
internal sealed unsafe class CellInversion
{
    private const int MostSweeps = 30;

    /// <summary>The plain iteration goes on while each correction is below this share of the last.</summary>
    private const double Contraction = 0.6;

    // Relative corrections: one that changes nothing, one that round-off can explain, and the most at which an iteration may stall.
    private const double Converged = 4e-16;
    private const double Noise = 1.5e-15;
    private const double Stalled = 1e-10;

    private readonly Discretisation d;
    private readonly Arena arena;
    private readonly Kernel expand, expandFields, project, seed, quickInvert, invert, pull, forward, sensitivity;
    private readonly double* polynomial, values, unknowns, found, changes, residual, correction, step, sizes, size, previous;
    private readonly CellNewton newton;

    public CellInversion(Discretisation d)
    {
        var (table, points) = (d.Kernels, Math.Max(d.Basis.HeldPoints, 2 * d.Dimension * d.Basis.FacePoints));
        (this.d, arena, newton) = (d, new Arena(d.Lanes), new CellNewton(d));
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
        residual = arena.Vectors(d.Evolving);
        step = arena.Vectors(d.Evolving);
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
        var warm = moments + (d.Evolving * d.Lanes);
        d.Copy(warm, Variables, d.Evolving);
        expandFields.Run(fieldModes, Fields);
        expand.Run(moments, polynomial);
        seed.Run(points, polynomial, Fields, unknowns);
        sensitivity.Run(1, moments, fieldModes, sizes);
        var (failed, stalled) = Iterate(moments, lanes);

        // Only near an equilibrium is it worth more effort not to fall back.
        var delicate = NearEquilibrium(warm, fieldModes, failed | stalled);
        if (delicate != 0)
        {
            d.CopyLanes(warm, Variables, d.Evolving, delicate);
            seed.Run(points, polynomial, Fields, unknowns);
            failed = (failed & ~delicate) | IterateNewton(moments, delicate);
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
    private (int Failed, int Stalled) Iterate(double* moments, int lanes)
    {
        new Span<double>(previous, d.Lanes).Fill(double.PositiveInfinity);
        var (pending, failed, stalled) = (lanes, 0, 0);
        for (var sweep = 0; pending != 0; sweep++)
        {
            failed |= Residual(moments, pending);
            foreach (var lane in new LaneSet(pending))
            {
                if (size[lane] <= Converged || !(size[lane] < Contraction * previous[lane]) || sweep == MostSweeps)
                {
                    pending &= ~(1 << lane);
                    stalled |= size[lane] > Noise ? 1 << lane : 0;
                    failed |= size[lane] <= Stalled ? 0 : 1 << lane;
                }

                previous[lane] = size[lane];
            }

            pending &= ~failed;
            Add(correction, pending);
        }

        return (failed, stalled);
    }

    // A step that does not reduce the residual is taken back by half.
    private int IterateNewton(double* moments, int lanes)
    {
        new Span<double>(previous, d.Lanes).Fill(double.PositiveInfinity);
        for (var sweep = 0; sweep < MostSweeps && lanes != 0; sweep++)
        {
            var (lost, advancing) = (Residual(moments, lanes), 0);
            foreach (var lane in new LaneSet(lanes & ~lost))
            {
                var better = size[lane] < previous[lane];
                lanes &= size[lane] <= Converged || (!better && size[lane] <= Stalled) ? ~(1 << lane) : ~0;
                (advancing, previous[lane]) = better ? (advancing | (1 << lane), size[lane]) : (advancing, previous[lane]);
            }

            foreach (var lane in new LaneSet(sweep == 0 ? 0 : lanes & ~advancing))
            {
                for (var i = 0; i < d.Evolving; i++)
                {
                    d.Lane(Variables, lane)[i] -= d.Lane(step, lane)[i] *= 0.5;
                }
            }

            newton.Correct(State, Fields, residual, step, advancing & lanes);
            Add(step, advancing & lanes);
        }

        return lanes;
    }

    // Solves for the state, and leaves the residual of the moments, the correction that it suggests, and that one's size.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Residual(double* moments, int lanes)
    {
        expand.Run(Variables, values);
        var lost = Solve(d.Basis.HeldPoints, values, Fields, polynomial, State, lanes);
        project.Run(State, residual);
        for (var i = 0; i < d.Evolving * d.Lanes; i += Vector<double>.Count)
        {
            (Vector.Load(moments + i) - Vector.Load(residual + i)).Store(residual + i);
        }

        expand.Run(residual, changes);
        pull.Run(d.Basis.HeldPoints, State, Fields, unknowns, changes);
        project.Run(changes, correction);
        Measure();
        return lost;
    }

    // The lanes whose variables vary less than the fields alone would make them.
    private int NearEquilibrium(double* variables, double* fieldModes, int lanes)
    {
        var (width, near) = (d.Components, 0);
        foreach (var lane in new LaneSet(lanes))
        {
            var scale = d.Lane(sizes, lane);
            double spread = 0, shaped = 0;
            for (var i = width; i < d.Evolving; i++)
            {
                var (mode, c) = Math.DivRem(i, width);
                spread = Math.Max(spread, Math.Abs(d.Lane(variables, lane)[i]) / (scale[c] + 1e-300));
                for (var f = 0; f < d.FieldCount; f++)
                {
                    var effect = scale[(width * (1 + width)) + (c * d.FieldCount) + f] * d.Lane(fieldModes, lane)[(mode * d.FieldCount) + f];
                    shaped = Math.Max(shaped, Math.Abs(effect) / (scale[c] + 1e-300));
                }
            }

            near |= spread < shaped ? 1 << lane : 0;
        }

        return near;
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
                : quickInvert.Run(1, variables + (first * run), fields + (first * d.FieldRun), unknowns + (first * run), state + (first * run), d.Mask(lanes)).Hard & lanes;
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
    private void Add(double* change, int lanes)
    {
        for (var lane = 0; lane < d.Lanes && lanes != 0; lane += Vector<double>.Count)
        {
            var mask = Vector.GreaterThan<double>(Vector.Load(d.Mask(lanes) + lane), Vector<double>.Zero);
            for (var i = lane; i < d.Evolving * d.Lanes; i += d.Lanes)
            {
                (Vector.Load(Variables + i) + (mask & Vector.Load(change + i))).Store(Variables + i);
            }
        }
    }
}
