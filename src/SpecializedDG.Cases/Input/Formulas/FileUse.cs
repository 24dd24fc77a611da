namespace SpecializedDG.Cases.Input.Formulas;

/// <summary>A data file that a case names.</summary>
/// <param name="Path">The file.</param>
/// <param name="Source">What was read from it.</param>
/// <param name="Taken">What the run takes: the same, or its means.</param>
/// <param name="Value">What stands for it in formulas.</param>
internal sealed record FileUse(string Path, IFileData Source, IFileData Taken, Expr Value)
{
    public bool IsAveraged => Source is GridSeries series ? series.Frames[0] != ((GridSeries)Taken).Frames[0] : Source != Taken;
}
