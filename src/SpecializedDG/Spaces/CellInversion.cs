using System.Numerics;
using System.Runtime.CompilerServices;
using SpecializedDG.Kernels;
using SpecializedDG.Storage;

namespace SpecializedDG.Spaces;

/// <summary>
/// Finds the polynomial equilibrium variables V whose state has a modal cell's moments Û, by the iteration
/// V ← V + Π[(∂V/∂U)(Û − ΠU(V))]. It starts from ΠV(Û) plus the defect by which that missed in the last stage, which changes slowly.
/// Where the iteration fails Newton's method may follow, and failing that the cell uses the polynomial of its moments.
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
    private readonly Kernel expand, expandFields, project, pull, guess, sensitivity, accumulate;
    private readonly CellNewton newton;
    private readonly PointInversion inverse;
    private readonly double* polynomial, values, changes, direct, warm, residual, correction, step, sizes, size, previous, spread;

    public CellInversion(Discretisation d)
    {
        var (table, points) = (d.Kernels, PointInversion.RoomFor(d.Basis.HeldPoints));
        (this.d, arena, newton, inverse) = (d, new Arena(d.Lanes), new CellNewton(d), new PointInversion(d));
        (expand, expandFields, project, accumulate) = (table["Expand"], table["ExpandFields"], table["Project"], table["Accumulate"]);
        (pull, guess, sensitivity) = (table["Pull"], table["Guess"], table["Sensitivity"]);
        State = arena.Vectors(points * d.Components);
        Fields = arena.Vectors(points * d.FieldCount);
        polynomial = arena.Vectors(points * d.Components);
        values = arena.Vectors(points * d.Components);
        changes = arena.Vectors(points * d.Components);
        Variables = arena.Vectors(d.Evolving);
        direct = arena.Vectors(d.Evolving);
        warm = arena.Vectors(d.Evolving);
        residual = arena.Vectors(d.Evolving);
        correction = arena.Vectors(d.Evolving);
        step = arena.Vectors(d.Evolving);
        sizes = arena.Vectors(d.Components * (1 + d.Record));
        size = arena.Vectors(1);
        previous = arena.Vectors(1);
        spread = arena.Vectors(1);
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
        expandFields.Run(fieldModes, Fields);
        expand.Run(moments, polynomial);
        guess.Run(d.Basis.HeldPoints, polynomial, Fields, inverse.Unknowns, values);
        project.Run(values, direct);
        Combine(direct, 1, moments + (d.Evolving * d.Lanes), warm);
        d.Copy(warm, Variables, d.Evolving);
        sensitivity.Run(1, moments, fieldModes, sizes);
        inverse.Choose(warm, fieldModes, sizes);
        var (failed, stalled) = Iterate(moments, lanes);
        if ((failed | stalled) != 0)
        {
            // Only near an equilibrium is it worth more effort not to fall back.
            failed = Persist(moments, inverse.NearEquilibrium(failed | stalled), failed);
            d.CopyLanes(polynomial, State, d.Basis.HeldPoints * d.Components, failed);
            d.CopyLanes(direct, Variables, d.Evolving, failed);
        }

        return failed;
    }

    /// <summary>Writes V − ΠV(Û) of the cells last inverted, for the next inversion to start from.</summary>
    public void WriteDefect(double* defect, int lanes)
    {
        Combine(Variables, -1, direct, correction);
        new Span<double>(defect, d.Evolving * d.Lanes).Clear();
        accumulate.Run(d.Evolving, correction, defect, d.Mask(lanes));
    }

    public int NearEquilibrium(int lanes) => inverse.NearEquilibrium(lanes);

    /// <summary>The state at other points of the cells last inverted. A point without a trustworthy one keeps its start.</summary>
    public void SolveAt(int points, double* variables, double* fields, double* starts, double* state, int lanes)
    {
        inverse.Start(points, starts, fields);
        inverse.Solve(points, variables, fields, starts, state, lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Failed, int Stalled) Iterate(double* moments, int lanes)
    {
        var (pending, failed, stalled) = (lanes, 0, 0);
        for (var sweep = 0; pending != 0; sweep++)
        {
            failed |= Residual(moments, pending);
            var closing = 0;
            foreach (var lane in new LaneSet(pending & ~failed))
            {
                // Away from a sonic point, a sweep shrinks the error by about the square of the state's variation over the cell.
                var ratio = sweep == 0 ? 0 : size[lane] / previous[lane];
                if (size[lane] <= Converged || !(ratio < Contraction) || !(size[lane] < 1) || sweep == MostSweeps)
                {
                    pending &= ~(1 << lane);
                    stalled |= size[lane] > Noise ? 1 << lane : 0;
                    failed |= size[lane] <= Stalled ? 0 : 1 << lane;
                }
                else if (size[lane] * (Math.Max(ratio, 10 * spread[lane] * spread[lane]) + size[lane]) <= Converged)
                {
                    closing |= 1 << lane;
                }

                previous[lane] = size[lane];
            }

            // Where this correction is the last that matters, the state takes the residual instead of being solved for again.
            (closing, pending) = (closing & ~inverse.Delicate, pending & ~failed);
            accumulate.Run(d.Evolving, correction, Variables, d.Mask(pending));
            accumulate.Run(closing == 0 ? 0 : d.Basis.HeldPoints * d.Components, changes, State, d.Mask(closing));
            pending &= ~closing;
        }

        return (failed, stalled);
    }

    // Returns the lanes that have failed in the end.
    private int Persist(double* moments, int lanes, int failed)
    {
        Restart(lanes);
        var unsolved = IterateNewton(moments, lanes);

        // At a critical point Newton's matrix is singular. A cell that had only stalled keeps what the plain iteration gives.
        Restart(unsolved & ~failed);
        Iterate(moments, unsolved & ~failed);
        return failed & (~lanes | unsolved);
    }

    private void Restart(int lanes)
    {
        d.CopyLanes(warm, Variables, d.Evolving, lanes);
        inverse.Start(lanes == 0 ? 0 : d.Basis.HeldPoints, polynomial, Fields);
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

            if (sweep == 0 && (lanes & ~advancing) != 0)
            {
                return (lanes & ~advancing) | IterateNewton(moments, lanes & advancing);
            }

            foreach (var lane in new LaneSet(lanes & ~advancing))
            {
                for (var i = 0; i < d.Evolving; i++)
                {
                    d.Lane(Variables, lane)[i] -= d.Lane(step, lane)[i] *= 0.5;
                }
            }

            newton.Correct(State, Fields, residual, step, advancing & lanes);
            accumulate.Run(d.Evolving, step, Variables, d.Mask(advancing & lanes));
        }

        return lanes;
    }

    // Solves for the state, and leaves the residual of the moments, also at the points, the correction that it suggests, and that one's size.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Residual(double* moments, int lanes)
    {
        expand.Run(Variables, values);
        var lost = inverse.Solve(d.Basis.HeldPoints, values, Fields, polynomial, State, lanes);
        project.Run(State, residual);
        Combine(moments, -1, residual, residual);
        expand.Run(residual, changes);
        pull.Run(d.Basis.HeldPoints, State, Fields, inverse.Unknowns, changes, values);
        project.Run(values, correction);
        Measure(moments);
        return lost;
    }

    // In each lane: the largest correction relative to the size of its variable, NaN if there is one; and how much the state's scalars vary.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(double* moments)
    {
        var (length, run) = (d.Evolving * d.Lanes, d.StateRun);
        for (var lane = 0; lane < d.Lanes; lane += Vector<double>.Count)
        {
            var (largest, variation) = (Vector<double>.Zero, Vector<double>.Zero);
            for (var c = 0; c < d.Components; c++)
            {
                var first = (c * d.Lanes) + lane;
                var (most, sum, higher, scale) = (Vector<double>.Zero, Vector<double>.Zero, Vector<double>.Zero, Vector.Load(sizes + first) + Vector.Create(1e-300));
                for (var i = first; i < length; i += run)
                {
                    var value = Vector.Abs(Vector.Load(correction + i));
                    (most, sum, scale) = (Vector.MaxNative(most, value), sum + value, Vector.MaxNative(scale, Vector.Abs(Vector.Load(Variables + i))));
                    higher += i == first ? higher : Vector.Abs(Vector.Load(moments + i));
                }

                largest = Vector.Max(largest, (most + (0 * sum)) / (scale + most));
                variation += d.VectorAxes[c] < 0 ? higher / Vector.Abs(Vector.Load(moments + first)) : Vector<double>.Zero;
            }

            largest.Store(size + lane);
            variation.Store(spread + lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(double* first, double sign, double* second, double* result)
    {
        for (int i = 0, length = d.Evolving * d.Lanes; i < length; i += Vector<double>.Count)
        {
            (Vector.Load(first + i) + (sign * Vector.Load(second + i))).Store(result + i);
        }
    }
}
