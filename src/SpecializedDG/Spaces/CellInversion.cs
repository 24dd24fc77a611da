namespace SpecializedDG.Spaces;

/// <summary>
/// Finds the polynomial equilibrium variables V whose state has a modal cell's moments Û, by the iteration
/// V ← V + Π[(∂V/∂U)(Û − ΠU(V))]. It starts from ΠV(Û) plus the defect by which that missed in the last stage, which changes slowly.
/// Where the iteration fails Newton's method may follow, and failing that the cell uses the polynomial of its moments.
/// </summary>
internal sealed class CellInversion(Plan plan, Arena arena)
{
    /// <summary>An iteration that has not settled by then never will.</summary>
    private const int MostSweeps = 30;

    /// <summary>The plain iteration goes on while each correction is below this share of the last.</summary>
    private const double Contraction = 0.6;

    // Relative corrections: one that changes nothing, one that round-off can explain, and the most at which an iteration may stall.
    private const double Converged = 4e-16;
    private const double Noise = 1.5e-15;
    private const double Stalled = 1e-10;

    /// <summary>A sweep shrinks the error by no more than this many times the square of the state's variation over the cell.</summary>
    private const double Caution = 10;

    private readonly KernelSet kernels = plan.Kernels;
    private readonly CellNewton newton = new(plan, arena);
    private readonly int points = plan.Basis.HeldPoints, length = plan.Evolving;
    private readonly Vectors polynomial = AtPoints(plan, arena), values = AtPoints(plan, arena), changes = AtPoints(plan, arena);
    private readonly Vectors direct = arena.Vectors(plan.Evolving), warm = arena.Vectors(plan.Evolving);
    private readonly Vectors residual = arena.Vectors(plan.Evolving), correction = arena.Vectors(plan.Evolving);
    private readonly Vectors step = arena.Vectors(plan.Evolving), sizes = arena.Vectors(plan.SensitivityLength);
    private readonly Vectors size = arena.Vectors(1), previous = arena.Vectors(1), spread = arena.Vectors(1);

    /// <summary>It also solves for the state at other points of the cells last inverted.</summary>
    public PointInversion Points { get; } = new(plan, arena);

    /// <summary>The state at the quadrature points.</summary>
    public Vectors State { get; } = AtPoints(plan, arena);

    /// <summary>The fields at the quadrature points.</summary>
    public Vectors Fields { get; } = arena.Vectors(PointInversion.Room(plan) * plan.FieldCount);

    /// <summary>The modes of V.</summary>
    public Vectors Variables { get; } = arena.Vectors(plan.Evolving);

    /// <summary>Inverts the given lanes of a pack, and returns those that failed.</summary>
    [MethodImpl(Hot)]
    public int Run(Vectors moments, Vectors fieldModes, int lanes)
    {
        kernels.ExpandFields.Run(new(fieldModes.As<Coefficients>(), Fields.As<Values>()));
        Expand(moments, polynomial);
        kernels.Guess.Run(points, new(polynomial.As<State>(), Fields.As<Fields>(), Points.Unknowns.As<Unknowns>(), values.As<Variables>()));
        Project(values, direct);
        Combine(direct, 1, moments + plan.Evolving, warm);
        warm.CopyTo(Variables, plan.Evolving);
        kernels.Sensitivity.Run(new(moments.As<State>(), fieldModes.As<Fields>(), sizes.As<Results>()));
        Points.Choose(warm, fieldModes, sizes);
        var (failed, stalled) = Iterate(moments, lanes);
        if ((failed | stalled) != 0)
        {
            // Only near an equilibrium is it worth more effort not to fall back.
            failed = Persist(moments, Points.NearEquilibrium(failed | stalled), failed);
            polynomial.CopyLanesTo(State, points * plan.Components, failed);
            direct.CopyLanesTo(Variables, plan.Evolving, failed);
        }

        return failed;
    }

    /// <summary>Writes V − ΠV(Û) of the cells last inverted, for the next inversion to start from.</summary>
    public void WriteDefect(Vectors defect, int lanes)
    {
        Combine(Variables, -1, direct, correction);
        defect.Span(length).Clear();
        Add(plan.Evolving, correction, defect, lanes);
    }

    private static Vectors AtPoints(Plan plan, Arena arena) => arena.Vectors(PointInversion.Room(plan) * plan.Components);

    [MethodImpl(Inline)]
    private void Expand(Vectors modes, Vectors results) => kernels.Expand.Run(new(modes.As<Coefficients>(), results.As<Values>()));

    [MethodImpl(Inline)]
    private void Project(Vectors atPoints, Vectors modes) => kernels.Project.Run(new(atPoints.As<Values>(), modes.As<Coefficients>()));

    [MethodImpl(Inline)]
    private void Add(int count, Vectors terms, Vectors sums, int lanes) =>
        kernels.Accumulate.Run(count, new(terms.As<Terms>(), sums.As<Results>(), Only(lanes)));

    [MethodImpl(Hot)]
    private (int Failed, int Stalled) Iterate(Vectors moments, int lanes)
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
                else if (size[lane] * (Math.Max(ratio, Caution * spread[lane] * spread[lane]) + size[lane]) <= Converged)
                {
                    closing |= 1 << lane;
                }

                previous[lane] = size[lane];
            }

            // Where this correction is the last that matters, the state takes the residual instead of being solved for again.
            (closing, pending) = (closing & ~Points.Delicate, pending & ~failed);
            Add(plan.Evolving, correction, Variables, pending);
            Add(closing == 0 ? 0 : points * plan.Components, changes, State, closing);
            pending &= ~closing;
        }

        return (failed, stalled);
    }

    // Returns the lanes that have failed in the end.
    private int Persist(Vectors moments, int lanes, int failed)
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
        warm.CopyLanesTo(Variables, plan.Evolving, lanes);
        Points.Start(lanes == 0 ? 0 : points, polynomial, Fields);
    }

    // A step that does not reduce the residual is taken back by half.
    private int IterateNewton(Vectors moments, int lanes)
    {
        previous.Span(1).Fill(double.PositiveInfinity);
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
                for (var i = 0; i < plan.Evolving; i++)
                {
                    Variables.Lane(lane)[i] -= step.Lane(lane)[i] *= 0.5;
                }
            }

            newton.Correct(State, Fields, residual, step, advancing & lanes);
            Add(plan.Evolving, step, Variables, advancing & lanes);
        }

        return lanes;
    }

    // Solves for the state. Leaves the residual of the moments, also at the points, and the correction that it suggests, with its size.
    [MethodImpl(Hot)]
    private int Residual(Vectors moments, int lanes)
    {
        Expand(Variables, values);
        var lost = Points.Solve(points, values, Fields, polynomial, State, lanes);
        Project(State, residual);
        Combine(moments, -1, residual, residual);
        Expand(residual, changes);
        kernels.Pull.Run(points, new(
            State.As<State>(), Fields.As<Fields>(), Points.Unknowns.As<Unknowns>(), changes.As<Changes>(), values.As<Variables>()));
        Project(values, correction);
        Measure(moments);
        return lost;
    }

    // In each lane: the largest correction relative to the size of its variable, or NaN; and how much the state's scalars vary.
    [MethodImpl(Hot)]
    private void Measure(Vectors moments)
    {
        for (var lane = 0; lane < plan.Lanes; lane += V.Count)
        {
            Strip corrections = correction.Strip(lane), variables = Variables.Strip(lane), modes = moments.Strip(lane);
            V largest = default, variation = default;
            for (var c = 0; c < plan.Components; c++)
            {
                V most = default, sum = default, higher = default, scale = sizes.Strip(lane)[c] + Vector.Create(Strip.Tiny);
                for (var i = c; i < length; i += plan.Components)
                {
                    var value = Vector.Abs(corrections[i]);
                    (most, sum, scale) = (Vector.MaxNative(most, value), sum + value, Vector.MaxNative(scale, Vector.Abs(variables[i])));
                    higher += i == c ? higher : Vector.Abs(modes[i]);
                }

                largest = Vector.Max(largest, (most + (0 * sum)) / (scale + most));
                variation += plan.VectorAxes[c] < 0 ? higher / Vector.Abs(modes[c]) : V.Zero;
            }

            (size.Strip(lane)[0], spread.Strip(lane)[0]) = (largest, variation);
        }
    }

    [MethodImpl(Hot)]
    private void Combine(Vectors first, double sign, Vectors second, Vectors result)
    {
        for (int i = 0, count = result.Pieces(length); i < count; i++)
        {
            result.Flat[i] = first.Flat[i] + (sign * second.Flat[i]);
        }
    }
}
