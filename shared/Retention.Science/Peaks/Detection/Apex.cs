namespace Retention.Science.Peaks.Detection;

/// <summary>A peak as first seen, before it has a baseline. Places and widths are in points, heights in counts.</summary>
/// <param name="Point">Its top.</param>
/// <param name="Front">About how far before the top it has half its height.</param>
/// <param name="Back">The same after the top.</param>
/// <param name="Height">About how far it stands above its surroundings.</param>
internal sealed record Apex(int Point, int Front, int Back, double Height)
{
    public int Width => Front + Back;

    /// <summary>The half width of the steeper side, which a tail or a neighbour has widened least.</summary>
    public int SteepHalf => Math.Min(Front, Back);

    /// <summary>The half width before (-1) or after (+1) the top.</summary>
    public int Half(int direction) => direction < 0 ? Front : Back;
}
