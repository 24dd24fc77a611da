using ScottPlot;

namespace SpecializedDG.Cases.Plotting.Png;

/// <summary>A panel that knows the room it needs, in pixels.</summary>
internal interface IPanelDrawing
{
    /// <summary>The room for labels to the left of the data.</summary>
    float Left { get; }

    /// <summary>The room to the right of the data.</summary>
    float Right { get; }

    /// <summary>The size of the data area, given the width that is free for it.</summary>
    PixelSize Fit(float width);

    void Draw(Plot plot, PixelSize size);
}
