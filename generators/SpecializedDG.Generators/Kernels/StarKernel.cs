using SpecializedDG.Language.Physics;

namespace SpecializedDG.Generators.Kernels;

/// <summary>
/// A face at which the fields jump. Both traces <see cref="Climb"/> to the more obstructing value of each field, the flux is taken
/// between those starred states, and each cell adds an extra to it. Flags the lanes whose starred state is missing, or too deep.
/// </summary>
internal static class StarKernel
{
    // A side runs short if less than this share of its depth stands above the top.
    private const double ShortWithoutStar = 0.5; // The half force is right only for a step that is low against the depth.
    private const double ShortOfStar = 0.9; // A choked star may be deeper than that water, which does no harm at a low step.

    /// <summary>Without a balance there are no starred states.</summary>
    public static void Write(LawRoutine routine, StarCall call, Balance? balance, Kernel<InvertCall> invert)
    {
        var (physics, axis) = routine;
        var (left, right) = routine.ReadTraces(call.Left, call.Right);
        var jumps = (routine.Load(call.Active) & physics.FieldsJump(left, right)).Labelled("jumps");
        var obstruction = balance is null ? null : Obstruction.Of(physics.Law, balance.Inversion.Chart, axis, balance.Steadiness);
        var top = left.Fields.Select((own, f) => obstruction?.IsLower[f] == true ? Min(own, right.Fields[f]) : Max(own, right.Fields[f]))
            .Labelled("top", physics.Symbols.Fields);
        var climb = balance is null ? null : new Climb(routine, balance, invert, top);
        var (leftStar, rightStar) = (climb?.From(left, right, 1, jumps), climb?.From(right, left, -1, jumps));
        var starred = leftStar is null || rightStar is null
            ? physics.Graph.Truth(false)
            : (jumps & (leftStar.Status > RootStatus.Failed) & (rightStar.Status > RootStatus.Failed)).Labelled("starred");
        var passage = balance is null && physics.FluxReadsFields(axis) ? Passage.Between(routine, left, right, jumps) : null;
        void Store(Point side, Point other, Star? star, Expr[]? passing, Output trace, Output extra)
        {
            // Without starred states each side takes half of the force that the jump exerts.
            var half = physics.Force(axis, side, [.. side.Fields.Zip(other.Fields, (own, beyond) => If(jumps, 0.5 * (own - beyond), 0))]);

            // A passage needs no numerical flux, and between two equal states gets the physical one.
            var replaced = passage?.Lanes ?? starred;
            routine.Store(trace, 0, If(replaced, (star?.Point ?? left).Trace, side.Trace));
            routine.Store(extra, 0, If(replaced, star?.Extra ?? passing ?? half, half));
        }

        Store(left, right, leftStar, passage?.ForLeft, call.LeftStar, call.LeftExtra);
        Store(right, left, rightStar, passage?.ForRight, call.RightStar, call.RightExtra);
        if (obstruction is { Chokes: false } && physics.FluxReadsFields(axis))
        {
            routine.Raise(call.Speed, starred, Max(climb!.FeltSpeed(left, leftStar!), climb.FeltSpeed(right, rightStar!)));
        }

        if (physics.Law.Drying is { } drying)
        {
            Expr RunsShort(Point side, Star? star)
            {
                var (depth, level) = (side.State[drying.Depth], physics.At(drying.Level, side));
                var available = (level - physics.At(drying.Level, side with { Fields = top }) + depth).Labelled("available");
                return star is null
                    ? available < ShortWithoutStar * depth
                    : (star.Status < RootStatus.Exact) & (star.Point.State[drying.Depth] > available) & (available < ShortOfStar * depth);
            }

            var unsupplied = (RunsShort(left, leftStar) | RunsShort(right, rightStar)).Labelled("unsupplied");
            routine.Flag(Flags.Hard, jumps & (climb is null ? unsupplied : unsupplied | !starred));
        }
    }
}
