namespace SpecializedDG.Cases.Output;

/// <summary>Writes the values of consecutive cells of a rank's block, one cell after the other.</summary>
internal delegate void CellSource(int firstCell, int count, Span<double> values);

/// <summary>Takes the values of cells that follow each other along x.</summary>
internal delegate void CellSink(Index3 first, int count, ReadOnlySpan<double> values);

/// <summary>Passes all cells through the first rank, x fastest, a small parcel at a time. No rank holds more than its own block.</summary>
internal sealed class CellCollector(Communicator ranks, Index3 size, Block[] blocks)
{
    private const int RequestTag = 30001;
    private const int ParcelTag = 30002;

    // Parcels are large enough to hide a message's latency, yet all of them together take the first rank only megabytes.
    private const int ValuesInFlight = 1 << 18;
    private const int SmallestParcel = 1 << 13;

    /// <summary>Every rank must call it.</summary>
    public static CellCollector Of(Communicator ranks, Mesh mesh, Block own) => new(ranks, SizeOf(mesh), Exchange(ranks, own));

    public static Index3 SizeOf(Mesh mesh) =>
        new(mesh.Axes[0].Cells, mesh.Dimension > 1 ? mesh.Axes[1].Cells : 1, mesh.Dimension > 2 ? mesh.Axes[2].Cells : 1);

    /// <summary>The collector of the mesh turned upside down, for sources that number their rows from the top.</summary>
    public CellCollector Flipped() =>
        new(ranks, size,
            Array.ConvertAll(blocks, block => block with { Offset = block.Offset with { Y = size.Y - block.Offset.Y - block.Size.Y } }));

    /// <summary>Every rank must call it, the first with a sink.</summary>
    public void Collect(int width, CellSource source, CellSink? sink)
    {
        var parcelCells = Math.Max(1, Math.Max(SmallestParcel, ValuesInFlight / ranks.Size) / width);
        if (sink is null)
        {
            Send(width, parcelCells, source);
            return;
        }

        var feeds = new Feed?[blocks.Length];
        foreach (var (rank, y, z) in Rows())
        {
            var (block, feed) = (blocks[rank], feeds[rank] ??= new(blocks[rank].CellCount, parcelCells, width));
            for (var x = 0; x < block.Size.X;)
            {
                if (feed.Waiting == 0)
                {
                    Fetch(rank, feed, source);
                }

                var count = Math.Min(feed.Waiting, block.Size.X - x);
                sink(new(block.Offset.X + x, y, z), count, feed.Take(count));
                x += count;
            }

            feeds[rank] = feed.Taken < block.CellCount ? feed : null;
        }
    }

    private static Block[] Exchange(Communicator ranks, Block own)
    {
        var numbers = new double[6 * ranks.Size];
        for (var axis = 0; axis < 3; axis++)
        {
            (numbers[(6 * ranks.Rank) + axis], numbers[(6 * ranks.Rank) + 3 + axis]) = (own.Offset[axis], own.Size[axis]);
        }

        ranks.Sum(numbers);
        Index3 At(int start) => new((int)numbers[start], (int)numbers[start + 1], (int)numbers[start + 2]);
        var blocks = new Block[ranks.Size];
        for (var rank = 0; rank < blocks.Length; rank++)
        {
            blocks[rank] = new(At(6 * rank), At((6 * rank) + 3));
        }

        return blocks;
    }

    /// <summary>The pieces of the mesh's rows in order, each by its owner.</summary>
    private IEnumerable<RowPiece> Rows()
    {
        var owners = new List<int>();
        for (var z = 0; z < size.Z; z++)
        {
            for (var y = 0; y < size.Y; y++)
            {
                if (owners.Count == 0 || !owners.TrueForAll(rank => Crosses(blocks[rank], y, z)))
                {
                    owners = [.. Enumerable.Range(0, blocks.Length).Where(rank => Crosses(blocks[rank], y, z))];
                    owners.Sort((a, b) => blocks[a].Offset.X - blocks[b].Offset.X);
                }

                foreach (var rank in owners)
                {
                    yield return new(rank, y, z);
                }
            }
        }

        static bool Crosses(Block block, int y, int z) => block.Find(new(block.Offset.X, y, z)) >= 0;
    }

    // A parcel leaves only when it is asked for, or MPI would pile up the whole solution on the first rank.
    private void Send(int width, int parcelCells, CellSource source)
    {
        var feed = new Feed(blocks[ranks.Rank].CellCount, parcelCells, width);
        while (feed.Taken < blocks[ranks.Rank].CellCount)
        {
            var parcel = feed.Refill();
            source(feed.Taken, feed.Waiting, parcel);
            ranks.StartReceive(0, RequestTag, []);
            ranks.WaitAll();
            ranks.StartSend(0, ParcelTag, feed.Take(feed.Waiting));
            ranks.WaitAll();
        }
    }

    private void Fetch(int rank, Feed feed, CellSource source)
    {
        var parcel = feed.Refill();
        if (rank == 0)
        {
            source(feed.Taken, feed.Waiting, parcel);
            return;
        }

        ranks.StartReceive(rank, ParcelTag, parcel);
        ranks.StartSend(rank, RequestTag, []);
        ranks.WaitAll();
    }

    private sealed record RowPiece(int Rank, int Y, int Z);

    /// <summary>The parcel at hand of one rank's cells.</summary>
    private sealed class Feed(int cells, int parcelCells, int width)
    {
        private readonly double[] parcel = GC.AllocateUninitializedArray<double>(Math.Min(cells, parcelCells) * width, pinned: true);

        public int Taken { get; private set; }

        public int Waiting { get; private set; }

        public Span<double> Refill()
        {
            Waiting = Math.Min(parcelCells, cells - Taken);
            return parcel.AsSpan(0, Waiting * width);
        }

        public ReadOnlySpan<double> Take(int count)
        {
            var values = parcel.AsSpan(Taken % parcelCells * width, count * width);
            (Taken, Waiting) = (Taken + count, Waiting - count);
            return values;
        }
    }
}
