using System.Globalization;
using Retention.Science;
using Retention.Science.Indices;

namespace Retention.Gateway.Pages.Runs;

/// <summary>
/// The peaks that a person has numbered in the upload form. One is an anchor; several are the whole ladder.
/// </summary>
/// <remarks>The form carries them in one field, as in <c>8@2.01 9@3.05</c>.</remarks>
internal static class LadderCorrection
{
    public const string Field = "numberedPeaks";

    /// <summary>The settings with the numbering that the form states.</summary>
    public static Indexing Apply(Indexing saved, FormValues form)
    {
        var first = form.Whole("firstCarbon");
        var stated = first is null ? saved : saved with { FirstCarbon = first, Anchor = null, Members = [] };
        stated = stated with
        {
            LastCarbon = form.Whole("lastCarbon") ?? stated.LastCarbon,
            CarbonStep = form.Whole("carbonStep") ?? stated.CarbonStep,
            Series = form.Choice<HomologousSeries>("series") ?? stated.Series,
        };
        List<Anchor> numbered =
        [
            .. (form.Text(Field) ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Parse),
        ];
        if (numbered.Count == 0)
            return stated;
        // What a person says of a peak in the plot replaces what was said before it was seen.
        var corrected = stated with { FirstCarbon = null, LastCarbon = null, Anchor = null };
        if (numbered is [var anchor])
            return corrected with
            {
                Anchor = anchor,
                Members = [.. stated.Members.Select(one => one with { TimeMin = null })],
            };
        return corrected with
        {
            Members =
            [
                .. numbered.Select(peak => new StatedMember
                {
                    Carbon = peak.Carbon,
                    TimeMin = peak.TimeMin,
                    Index = saved.Members.FirstOrDefault(member => member.Carbon == peak.Carbon)?.Index,
                }),
            ],
        };
    }

    private static Anchor Parse(string text)
    {
        if (
            text.Split('@') is [var carbon, var time]
            && int.TryParse(carbon, CultureInfo.InvariantCulture, out var number)
            && double.TryParse(time, CultureInfo.InvariantCulture, out var minutes)
        )
            return new(number, minutes);
        throw new InputException("A peak's carbon number must be a whole number, such as 12.");
    }
}
