using System.Numerics;
using System.Runtime.CompilerServices;
using SpecializedDG.Boundaries;
using SpecializedDG.Kernels;
using SpecializedDG.Limiting;
using SpecializedDG.Spaces;
using SpecializedDG.Storage;
using SpecializedDG.Sweeping;

namespace SpecializedDG.Stepping;

/// <summary>One thread's share of each pass over the grid, and its working memory.</summary>
internal sealed unsafe class Worker
{
    private const int PacksPerTurn = 16;

    private readonly Discretisation d;
    private readonly Stage stage;
    private readonly DryLand dryLand;
    private readonly CellOperator cells;
    private readonly Sweep sweep;
    private readonly ProfileWriter? profileWriter;
    private readonly PackLimiter? limiter;
    private readonly Positivity positivity;
    private readonly int member, members;

    public Worker(Discretisation d, Stage stage, DryLand dryLand, Side?[] sides, Profiles? profiles, Schedule schedule, int member)
    {
        (this.d, this.stage, this.dryLand, this.member, members, Tally) = (d, stage, dryLand, member, schedule.Threads, new Tally(d.Lanes));
        cells = d.Scheme.Space == Space.Modal ? new ModalOperator(d, Tally) : new CollocatedOperator(d, Tally);
        sweep = new Sweep(d, stage, Tally, cells, dryLand, sides, [.. schedule.Inner.Boxes, .. schedule.Outer.Boxes]);
        (profileWriter, limiter) = profiles is null ? (null, null) : (new ProfileWriter(d, profiles, cells), new PackLimiter(d, profiles, Tally));
        positivity = new Positivity(d);
    }

    public Tally Tally { get; }

    /// <summary>The first cell, in the mesh's order, that could not be repaired.</summary>
    public Fault Fault { get; set; } = Fault.None;

    public void Sweep(BoxQueue queue)
    {
        for (var turn = 0; turn < queue.Boxes.Count; turn++)
        {
            if (queue.TryTake(member, members, turn, out var box))
            {
                sweep.Run(box);
            }
        }
    }

    /// <summary>Flags the target's broken cells and notes its dry land, for a state that no sweep has made.</summary>
    public void Examine(bool settle)
    {
        for (var pack = First(); pack < d.Grid.PackCount; pack = Next(pack))
        {
            if (settle && d.Dries && d.Grid.OwnsRow(pack))
            {
                ((CollocatedOperator)cells).Settle(stage.Target.Pack(pack), pack);
            }

            var broken = dryLand.Note(stage.Target, pack, d.Grid.Owned(pack), cells.Examine(stage.Target.Pack(pack), pack));
            (stage.Troubled[pack], stage.Broken[pack]) = (0, (byte)broken);
            Tally.Flagged |= broken != 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteProfiles()
    {
        var grid = d.Grid;
        for (var pack = First(); pack < grid.PackCount; pack = Next(pack))
        {
            var needed = Suspects(pack) != 0;
            for (var side = 0; side < 2 * grid.Dimension && !needed; side++)
            {
                var beside = pack + ((side % 2 == 0 ? -1 : 1) * grid.PackStride[side / 2]);
                needed = (uint)beside < (uint)grid.PackCount && Suspects(beside) != 0;
            }

            if (needed && grid.Live(pack) is > 0 and var lanes)
            {
                profileWriter!.Write(stage.Target.Pack(pack), pack, lanes, Suspects(pack));
            }
        }
    }

    /// <summary>Limits the suspect cells if asked to, makes them and the broken ones positive if allowed to, and notes what is beyond repair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Repair(bool limits, bool shrinks)
    {
        for (var pack = First(); pack < d.Grid.PackCount; pack = Next(pack))
        {
            var state = stage.Target.Pack(pack);
            var limited = limits && Suspects(pack) is > 0 and var suspects ? limiter!.Limit(state, pack, suspects) : 0;
            (int lost, stage.Broken[pack]) = (stage.Broken[pack], 0);
            if (shrinks && (limited | lost) != 0)
            {
                (var shrunk, lost) = positivity.Restore(state, pack, limited | lost);
                Tally.Limited += BitOperations.PopCount((uint)(shrunk & ~limited));
            }

            foreach (var lane in new LaneSet(lost))
            {
                NoteFault(pack, lane);
            }
        }
    }

    /// <summary>Gives the source's broken cells a more robust mode for another try, and notes those that have none left.</summary>
    public void RaiseModes()
    {
        for (var pack = First(); pack < d.Grid.PackCount; pack = Next(pack))
        {
            foreach (var lane in new LaneSet(stage.Broken[pack]))
            {
                ref var mode = ref d.Lane(stage.Source.Pack(pack), lane)[d.Evolving];
                if (mode == CellMode.FirstOrder)
                {
                    NoteFault(pack, lane);
                }

                mode = ((stage.Troubled[pack] >> lane) & 1) != 0 ? CellMode.FirstOrder : CellMode.Subcells;
            }
        }
    }

    private void NoteFault(int pack, int lane)
    {
        var index = Fault.IndexOf(d.Grid, (pack * d.Lanes) + lane);
        Fault = index < Fault.Cell ? new Fault(index, positivity.Diagnose(stage.Target.Pack(pack), pack, lane)) : Fault;
    }

    private int Suspects(int pack) => d.Scheme.Limiter == Limiter.Tvb ? stage.Target.Dry[pack] ? 0 : d.Grid.Owned(pack) : stage.Troubled[pack] | stage.Broken[pack];

    // Threads take short turns, since trouble gathers in one part of a mesh.
    private int First() => member * PacksPerTurn;

    private int Next(int pack) => pack + 1 + ((pack + 1) % PacksPerTurn == 0 ? (members - 1) * PacksPerTurn : 0);
}
