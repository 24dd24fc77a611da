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
    private readonly Kernel expand, expandFields, project, pull, forward, sensitivity;
    private readonly double* polynomial, values, changes, residual, correction, step, sizes, size, previous;
    private readonly CellNewton newton;
    private readonly PointInversion inverse;

    public CellInversion(Discretisation d)
    {
        var (table, points) = (d.Kernels, PointInversion.RoomFor(d.Basis.HeldPoints));
        (this.d, arena, newton, inverse) = (d, new Arena(d.Lanes), new CellNewton(d), new PointInversion(d));
        (expand, expandFields, project) = (table["Expand"], table["ExpandFields"], table["Project"]);
        (pull, forward, sensitivity) = (table["Pull"], table["Forward"], table["Sensitivity"]);
        State = arena.Vectors(points * d.Components);
        Fields = arena.Vectors(points * d.FieldCount);
        Variables = arena.Vectors(d.Evolving);
        polynomial = arena.Vectors(points * d.Components);
        values = arena.Vectors(points * d.Components);
        changes = arena.Vectors(points * d.Components);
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
        sensitivity.Run(1, moments, fieldModes, sizes);
        inverse.Choose(warm, fieldModes, sizes);
        inverse.Start(points, polynomial, Fields);
        var (failed, stalled) = Iterate(moments, lanes);

        // Only near an equilibrium is it worth more effort not to fall back.
        var delicate = inverse.NearEquilibrium(failed | stalled);
        if (delicate != 0)
        {
            d.CopyLanes(warm, Variables, d.Evolving, delicate);
            inverse.Start(points, polynomial, Fields);
            var unsolved = IterateNewton(moments, delicate);

            // At a critical point Newton's matrix is singular. A cell that had only stalled keeps what the plain iteration gives.
            if ((unsolved & ~failed) != 0)
            {
                d.CopyLanes(warm, Variables, d.Evolving, unsolved);
                inverse.Start(points, polynomial, Fields);
                Iterate(moments, unsolved & ~failed);
            }

            failed &= ~delicate | unsolved;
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

    /// <summary>The state at other points of the cells last inverted. A point without a trustworthy one keeps its start.</summary>
    public void SolveAt(int points, double* variables, double* fields, double* starts, double* state, int lanes)
    {
        inverse.Start(points, starts, fields);
        inverse.Solve(points, variables, fields, starts, state, lanes);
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
        var lost = inverse.Solve(d.Basis.HeldPoints, values, Fields, polynomial, State, lanes);
        project.Run(State, residual);
        for (var i = 0; i < d.Evolving * d.Lanes; i += Vector<double>.Count)
        {
            (Vector.Load(moments + i) - Vector.Load(residual + i)).Store(residual + i);
        }

        expand.Run(residual, changes);
        pull.Run(d.Basis.HeldPoints, State, Fields, inverse.Unknowns, changes);
        project.Run(changes, correction);
        Measure();
        return lost;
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
                var (most, sum, scale) = (Vector<double>.Zero, Vector<double>.Zero, Vector.Load(sizes + (c * d.Lanes) + lane) + Vector.Create(1e-300));
                for (var i = (c * d.Lanes) + lane; i < d.Evolving * d.Lanes; i += d.StateRun)
                {
                    var value = Vector.Abs(Vector.Load(correction + i));
                    (most, sum, scale) = (Vector.MaxNative(most, value), sum + value, Vector.MaxNative(scale, Vector.Abs(Vector.Load(Variables + i))));
                }

                largest = Vector.Max(largest, (most + (0 * sum)) / (scale + most));
            }

            largest.Store(size + lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(double* change, int lanes)
    {
        for (var lane = 0; lane < d.Lanes && lanes != 0; lane += Vector<double>.Count)
        {
            var mask = Vector.Load(d.Mask(lanes) + lane);
            for (var i = lane; i < d.Evolving * d.Lanes; i += d.Lanes)
            {
                (Vector.Load(Variables + i) + (mask & Vector.Load(change + i))).Store(Variables + i);
            }
        }
    }
}
