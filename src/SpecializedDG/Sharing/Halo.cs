namespace SpecializedDG.Sharing;

/// <summary>Fills ghost cells from the cells that they copy: across a periodic side, or from another rank.</summary>
internal sealed class Halo
{
    private readonly Grid grid;
    private readonly Communicator communicator;
    private readonly Link[] links;
    private PackArray? pending;

    public Halo(Grid grid, Communicator communicator, int mostValues)
    {
        (this.grid, this.communicator) = (grid, communicator);
        links = [.. Enumerable.Range(0, 2 * grid.Dimension).Where(side => !grid.IsPhysical(side)).Select(side =>
        {
            var (ghosts, remote) = (grid.Layer(side, 1), grid.IsRemote(side));
            double[] Buffer() => GC.AllocateArray<double>(remote ? ghosts.Length * mostValues : 0, pinned: true);
            return new Link(side, remote ? grid.Neighbour(side) : -1, grid.Layer(remote ? side : side ^ 1, 0), ghosts, Buffer(), Buffer());
        })];
    }

    public void Exchange(PackArray array)
    {
        Start(array, forSweep: false);
        Finish();
    }

    /// <summary>Copies what a sweep cannot read in its own place, and starts the messages.</summary>
    public void StartForSweep(PackArray array) => Start(array, forSweep: true);

    [MethodImpl(Hot)]
    private void Start(PackArray array, bool forSweep)
    {
        Finish();
        var values = array.Values;
        foreach (var link in links)
        {
            if (forSweep && grid.Wraps(link.Side / 2))
            {
                continue;
            }

            if (link.Rank < 0 && link.Side >= 2)
            {
                CopyRows(array, link);
                continue;
            }

            for (var i = 0; link.Rank < 0 && i < link.Sources.Length; i++)
            {
                array.Cell(link.Sources[i]).CopyTo(array.Cell(link.Ghosts[i]), values);
            }

            if (link.Rank >= 0 && values > 0)
            {
                Transfer(array, link.Side, link.Sources, link.Outgoing, sending: true);
                communicator.StartReceive(link.Rank, link.Side ^ 1, link.Incoming.AsSpan(0, link.Ghosts.Length * values));
                communicator.StartSend(link.Rank, link.Side, link.Outgoing.AsSpan(0, link.Ghosts.Length * values));
                pending = array;
            }
        }
    }

    /// <summary>Waits for the messages under way, if any, and puts them in place.</summary>
    [MethodImpl(Hot)]
    public void Finish()
    {
        if (pending is not { } array)
        {
            return;
        }

        pending = null;
        communicator.WaitAll();
        foreach (var link in links)
        {
            if (link.Rank >= 0)
            {
                Transfer(array, link.Side, link.Ghosts, link.Incoming, sending: false);
            }
        }
    }

    // A message holds row after row, and in each row one value of all its cells after another. That suits any vector width.
    [MethodImpl(Hot)]
    private void Transfer(PackArray array, int side, int[] cells, double[] message, bool sending)
    {
        var (row, lanes, values) = (side < 2 ? 1 : grid.Block.Size.X, grid.Lanes, array.Values);
        for (int i = 0, count; i < cells.Length; i += count)
        {
            count = Math.Min(lanes - (cells[i] % lanes), row - (i % row));
            var stored = array.Pack(cells[i] / lanes).Span(values)[(cells[i] % lanes)..];
            var sent = message.AsSpan((i / row * row * values) + (i % row));
            for (var value = 0; value < values; value++)
            {
                Span<double> inPack = stored.Slice(value * lanes, count), inMessage = sent.Slice(value * row, count);
                (sending ? inPack : inMessage).CopyTo(sending ? inMessage : inPack);
            }
        }
    }

    // Across y and z, cells and their ghosts lie in the same lanes of whole rows.
    private void CopyRows(PackArray array, Link link)
    {
        var packs = grid.Whole.Upper.X - grid.Whole.Lower.X;
        for (var i = 0; i < link.Sources.Length; i += grid.Block.Size.X)
        {
            array.CopyPacks(link.Sources[i] / grid.Lanes, array, link.Ghosts[i] / grid.Lanes, packs);
        }
    }

    // A rank of -1 is this one, and its sources are those of the opposite side.
    private sealed record Link(int Side, int Rank, int[] Sources, int[] Ghosts, double[] Outgoing, double[] Incoming);
}
