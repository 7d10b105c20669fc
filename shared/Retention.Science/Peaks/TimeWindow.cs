using System.ComponentModel;

namespace Retention.Science.Peaks;

/// <summary>A stretch of a run.</summary>
/// <param name="FromMin">Its start.</param>
/// <param name="ToMin">Its end.</param>
public sealed record TimeWindow(
    [property: Description("The start of the window, in minutes.")] double FromMin,
    [property: Description("The end of the window, in minutes.")] double ToMin
)
{
    /// <summary>Whether a time lies in the window, its ends included.</summary>
    public bool Contains(double timeMin) => timeMin >= FromMin && timeMin <= ToMin;

    internal void Validate()
    {
        if (!(FromMin < ToMin && double.IsFinite(ToMin - FromMin)))
            throw new InputException("must start before it ends");
    }
}
