using SpecializedDG.Spaces;
using SpecializedDG.Staging;

namespace SpecializedDG.Boundaries;

/// <summary>Makes the traces outside the mesh from those inside. Each thread has its own.</summary>
internal sealed class OutsideTraces(Plan plan, MeshData data, Sides sides, CellOperator cells, Stage stage, Arena arena)
{
    /// <summary>An outside with less than this share of the inside's depth is a shore.</summary>
    private const double Shallow = 0.01;

    private readonly OpenBoundary? open =
        sides.All.Any(side => side.IsOpen) ? new(plan, data, cells, stage.Uniforms, arena) : null;

    private readonly Vectors ownInside = arena.Vectors(plan.Basis.FacePoints * plan.Record);
    private readonly Vectors ownOutside = arena.Vectors(plan.Basis.FacePoints * plan.Record);

    /// <summary>Fills the given lanes for the pack that was begun last, and returns those whose outside is dry or nearly so.</summary>
    [MethodImpl(Hot)]
    public int Fill(int number, int pack, int lanes, PackModes modes, Vectors inside, Vectors outside)
    {
        lanes &= ~data.Grid.Solid[pack];
        return lanes == 0 ? 0
            : sides[number] is [var only] ? Fill(only, pack, lanes, modes, inside, outside)
            : FillSegments(sides[number], pack, lanes, modes, inside, outside);
    }

    // Each segment works on whole faces, and its points are picked from the result.
    [MethodImpl(Hot)]
    private int FillSegments(Side[] segments, int pack, int lanes, PackModes modes, Vectors inside, Vectors outside)
    {
        var (points, record, places, dry) = (plan.Basis.FacePoints, plan.Record, segments[0].Places(pack, lanes), 0);
        inside.CopyTo(outside, points * record);
        foreach (var segment in segments)
        {
            var touched = 0;
            for (var point = 0; point < points; point++)
            {
                touched |= segment.Coverage.Lanes(places, lanes, point);
            }

            inside.CopyTo(ownInside, touched == 0 ? 0 : points * record);
            dry |= touched == 0 ? 0 : Fill(segment, pack, touched, modes, ownInside, ownOutside);
            for (var point = 0; point < points && touched != 0; point++)
            {
                var (at, own) = (point * record, segment.Coverage.Lanes(places, touched, point));
                (ownInside + at).CopyLanesTo(inside + at, record, own);
                (ownOutside + at).CopyLanesTo(outside + at, record, own);
            }
        }

        return dry;
    }

    [MethodImpl(Hot)]
    private int Fill(Side side, int pack, int lanes, PackModes modes, Vectors inside, Vectors outside)
    {
        var (points, record) = (plan.Basis.FacePoints, plan.Record);
        inside.CopyTo(outside, points * record);
        if (side.Kind is BoundaryKind.Wall or BoundaryKind.Axis)
        {
            // No flux passes a side without area, and a copy shows no jump there, whatever flows across.
            var upper = Mask.Of(side.Inward < 0 ? lanes : 0).As<Upper>();
            var mirrored = stage.RecordsSteady || side.Kind == BoundaryKind.Axis ? 0 : lanes;
            plan.Kernels.Wall[side.Axis].Run(points, new(outside.As<Left>(), Only(mirrored), upper));
            return 0;
        }

        var places = side.Places(pack, lanes);
        foreach (var lane in new LaneSet(side.IsStarting && side.Kind != BoundaryKind.State ? lanes : 0))
        {
            var start = side.Start(places + lane);
            for (var i = 0; i < start.Length; i++)
            {
                start[i] = inside.Lane(lane)[i];
            }
        }

        if (side.IsOpen)
        {
            open!.Fill(side, pack, lanes, modes, stage.RecordsSteady ? null : inside, outside);
        }

        if (stage.RecordsSteady)
        {
            // What a boundary gives is no part of the steady state, and must not be subtracted with it.
            inside.CopyTo(outside, points * record);
            return 0;
        }

        var dry = 0;
        foreach (var lane in new LaneSet(side.IsOpen && plan.Law.Depth < 0 ? 0 : lanes))
        {
            var (own, other, place) = (inside.Lane(lane), outside.Lane(lane), places + lane);
            side.Valve?.Pass(place, own, other, side.Start(place));
            for (var point = 0; point < points; point++, own = own.From(record), other = other.From(record))
            {
                for (var c = 0; c < record && side.Kind == BoundaryKind.State; c++)
                {
                    other[c] = c < plan.Components ? side.Given![place, point, c] : side.Fields![place, point, c - plan.Components];
                }

                for (var c = 0; c < record && side.Kind == BoundaryKind.Initial; c++)
                {
                    other[c] = side.Start(place)[(point * record) + c];
                }

                dry |= plan.Law.Depth >= 0 && other[plan.Law.Depth] <= Shallow * own[plan.Law.Depth] ? 1 << lane : 0;
            }
        }

        return dry;
    }
}
