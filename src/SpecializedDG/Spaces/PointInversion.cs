namespace SpecializedDG.Spaces;

/// <summary>
/// The state at the points of modal cells, from their equilibrium variables. Near a sonic point that map magnifies every error,
/// so it is followed there only for cells near an equilibrium, which have nothing else to keep them balanced.
/// </summary>
internal sealed class PointInversion(Plan plan, Arena arena)
{
    private readonly Vectors found = arena.Vectors(plan.Components + 1);
    private readonly int width = plan.Components, fieldCount = plan.FieldCount;
    private Vectors variableModes, fieldModes, sizes;

    /// <summary>The unknowns of the iteration at each point, which each solve improves.</summary>
    public Vectors Unknowns { get; } = arena.Vectors(Room(plan) * plan.Components);

    /// <summary>The lanes that the last solve had to treat with care.</summary>
    public int Delicate { get; private set; }

    /// <summary>The points that an array must have room for: those inside a cell, those on its faces, or one whole group.</summary>
    public static int Room(Plan plan) =>
        Math.Max(Math.Max(plan.Basis.HeldPoints, 2 * plan.Dimension * plan.Basis.FacePoints), Modes.Chains);

    /// <summary>Turns to another pack, given its modes and the results of the Sensitivity kernel at its mean.</summary>
    public void Choose(Vectors variables, Vectors fields, Vectors sensitivity) =>
        (variableModes, fieldModes, sizes) = (variables, fields, sensitivity);

    public void Start(int points, Vectors states, Vectors fields) =>
        plan.Kernels.Seed.Run(points, new(states.As<State>(), fields.As<Fields>(), Unknowns.As<Unknowns>()));

    /// <summary>Solves the given lanes, and returns those in which some point had to keep its start.</summary>
    [MethodImpl(Hot)]
    public int Solve(int points, Vectors variables, Vectors fields, Vectors starts, Vectors state, int lanes)
    {
        if (points < Modes.Chains)
        {
            Pad(variables, points, width);
            Pad(fields, points, fieldCount);
            Pad(Unknowns, points, width);
        }

        var hard = 0;
        for (var next = 0; next < points; next += Modes.Chains)
        {
            // The last group overlaps the one before it, so that it is full.
            var first = Math.Min(next, Math.Max(points - Modes.Chains, 0));
            hard |= plan.Kernels.QuickInvert.Run(new(
                (variables + (first * width)).As<Variables>(), (fields + (first * fieldCount)).As<Fields>(),
                (Unknowns + (first * width)).As<Unknowns>(), (state + (first * width)).As<State>(), Only(lanes))).Hard;
        }

        Delicate = hard & lanes;
        return Delicate == 0 ? 0 : SolveWithCare(points, variables, fields, starts, state, Delicate);
    }

    /// <summary>Those of the lanes whose variables vary less than the fields alone would make them.</summary>
    public int NearEquilibrium(int lanes)
    {
        foreach (var lane in new LaneSet(lanes))
        {
            var (scale, byFields, spread, shaped) = (sizes.Lane(lane), sizes.Lane(lane).From(width * (1 + width)), 0.0, 0.0);
            for (var i = width; i < plan.Evolving; i++)
            {
                var (mode, c) = Math.DivRem(i, width);
                spread = Math.Max(spread, Math.Abs(variableModes.Lane(lane)[i]) / (scale[c] + Strip.Tiny));
                for (var f = 0; f < fieldCount; f++)
                {
                    var effect = byFields[(c * fieldCount) + f] * fieldModes.Lane(lane)[(mode * fieldCount) + f];
                    shaped = Math.Max(shaped, Math.Abs(effect) / (scale[c] + Strip.Tiny));
                }
            }

            lanes &= spread < shaped ? ~0 : ~(1 << lane);
        }

        return lanes;
    }

    // The points of a group converge together, so the padding must favour neither end of the cell.
    [MethodImpl(Hot)]
    private static void Pad(Vectors values, int points, int count)
    {
        var (flat, run) = (values.Flat, values.Pieces(count));
        for (var i = 0; i < run; i++)
        {
            var mean = 0.5 * (flat[i] + flat[((points - 1) * run) + i]);
            for (var point = points; point < Modes.Chains; point++)
            {
                flat[(point * run) + i] = mean;
            }
        }
    }

    private int SolveWithCare(int points, Vectors variables, Vectors fields, Vectors starts, Vectors state, int lanes)
    {
        var near = NearEquilibrium(lanes);
        var failed = lanes & ~near;
        starts.CopyLanesTo(state, points * width, lanes);
        for (var point = 0; point < points && near != 0; point++, starts += width, variables += width, state += width, fields += fieldCount)
        {
            plan.Kernels.Invert.Run(new(starts.As<State>(), fields.As<Fields>(), variables.As<Variables>(), found.As<Results>()));
            var solved = near & (found + width).LanesFrom(RootStatus.Clamped);
            found.CopyLanesTo(state, width, solved);
            plan.Kernels.Seed.Run(new(state.As<State>(), fields.As<Fields>(), (Unknowns + (point * width)).As<Unknowns>()));
            failed |= near & ~solved;
        }

        return failed;
    }
}
