namespace SpecializedDG.Cases.Data;

/// <summary>What a case takes from a data file.</summary>
internal interface IFileData
{
    CoordinateSystem? CoordinateSystem => null;

    /// <summary>Stands in a checkpoint for the data that a run to this time uses.</summary>
    string Digest(double end);
}
