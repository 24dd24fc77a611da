using System.Runtime.CompilerServices;
using SpecializedDG.Spaces;
using SpecializedDG.Storage;
using SpecializedDG.Sweeping;

namespace SpecializedDG.Boundaries;

/// <summary>Makes the traces outside the mesh from those inside. Each thread has its own.</summary>
internal sealed unsafe class OutsideTraces(Discretisation d, Side?[] sides, CellOperator cells, Stage stage)
{
    private readonly OpenBoundary? open = sides.Any(side => side is { IsOpen: true }) ? new OpenBoundary(d, cells) : null;

    /// <summary>Fills the given lanes for the pack that was begun last, and returns those whose outside is dry or nearly so.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Fill(int number, int pack, int lanes, PackModes modes, double* inside, double* outside)
    {
        var (side, points, record) = (sides[number]!, d.Basis.FacePoints, d.Record);
        d.Copy(inside, outside, points * record);
        if (side.Kind == BoundaryKind.Wall)
        {
            Reflect(number / 2, stage.RecordsSteady ? 0 : lanes, outside);
            return 0;
        }

        foreach (var lane in new LaneSet(side.IsStarting && side.Kind != BoundaryKind.State ? lanes : 0))
        {
            var start = side.Start(side.PlaceOf((pack * d.Lanes) + lane));
            for (var i = 0; i < start.Length; i++)
            {
                start[i] = d.Lane(inside, lane)[i];
            }
        }

        if (side.IsOpen)
        {
            open!.Fill(side, number, pack, lanes, modes, stage.RecordsSteady ? null : inside, outside);
        }

        if (stage.RecordsSteady)
        {
            // What a boundary gives is no part of the steady state, and must not be subtracted with it.
            d.Copy(inside, outside, points * record);
            return 0;
        }

        var dry = 0;
        foreach (var lane in new LaneSet(lanes))
        {
            var (own, other, place) = (d.Lane(inside, lane), d.Lane(outside, lane), side.PlaceOf((pack * d.Lanes) + lane));
            side.Valve?.Pass(place, own, other, side.Start(place));
            for (var point = 0; point < points; point++, own = own.From(record), other = other.From(record))
            {
                for (var c = 0; c < record && side.Kind == BoundaryKind.State; c++)
                {
                    other[c] = c < d.Components ? side.Given![place, point, c] : side.Fields![place, point, c - d.Components];
                }

                for (var c = 0; c < record && side.Kind == BoundaryKind.Initial; c++)
                {
                    other[c] = side.Start(place)[(point * record) + c];
                }

                dry |= d.Law.Depth >= 0 && other[d.Law.Depth] <= 0.01 * own[d.Law.Depth] ? 1 << lane : 0;
            }
        }

        return dry;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reflect(int axis, int lanes, double* traces)
    {
        for (var c = 0; c < d.Components; c++)
        {
            for (var point = 0; point < d.Basis.FacePoints && d.VectorAxes[c] == axis; point++)
            {
                foreach (var lane in new LaneSet(lanes))
                {
                    d.Lane(traces, lane)[(point * d.Record) + c] *= -1;
                }
            }
        }
    }
}
