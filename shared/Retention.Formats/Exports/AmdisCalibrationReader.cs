using System.Text;
using System.Text.RegularExpressions;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Indices;
using Retention.Science.Peaks;

namespace Retention.Formats.Exports;

/// <summary>
/// AMDIS's <c>.cal</c> file: a line for each member of a ladder, with minutes, index, two scores and a name.
/// </summary>
internal static partial class AmdisCalibrationReader
{
    private const int HeadBytes = 4096;
    private const int MaxCarbon = 200;

    /// <summary>It has no heading, so its first line must be a member, with a name or among other alkanes.</summary>
    public static bool Matches(ReadOnlySpan<byte> text)
    {
        if (text.TrimStart(" \t\r\n"u8) is [var initial, ..] && char.IsAsciiLetter((char)initial))
            return false;
        var lines = Encoding
            .UTF8.GetString(text[..Math.Min(text.Length, HeadBytes)])
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (lines.Length < 2 || Line().Match(lines[0]) is not { Success: true } first)
            return false;
        var name = first.Groups["name"].Value;
        if (name.Any(char.IsLetter))
            return CarbonOf(IndexIn(first), name) is not null;
        // Without names, only alkanes' indices on every line tell it from four columns of a trace.
        var indices = lines.Take(MaxCarbon).Select(line => IndexIn(Line().Match(line))).ToList();
        return indices.TrueForAll(index => CarbonOf(index, null) is not null)
            && indices.Distinct().Count() == indices.Count;
    }

    public static Recording Read(ReadOnlyMemory<byte> text)
    {
        var lines = new LineReader(text);
        List<Peak> members = [];
        while (lines.NextFilled() is { } line)
        {
            Limits.Check(members.Count, MaxCarbon, "members");
            members.Add(Member(line.Trim(), lines.Place));
        }
        return new Recording { Format = "amdis-cal", PeakTable = [.. members.OrderBy(member => member.TimeMin)] };
    }

    private static Peak Member(string line, string place)
    {
        if (Line().Match(line) is not { Success: true } fields)
            throw new InputException(
                "this is not a time, an index, two scores and a name, as AMDIS writes them.",
                place: place
            );
        var time = Numbers.RequirePrinted(fields.Groups["time"].Value, "the time", place);
        var index = Numbers.RequirePrinted(fields.Groups["index"].Value, "the index", place);
        var name = fields.Groups["name"].Value.Tidy();
        if (time <= 0 || index <= 0)
            throw new InputException("the time and the index must both be above zero.", place: place);
        var carbon = CarbonOf(index, name)
            ?? throw new InputException(
                $"the index {index} is no alkane's, and the name gives no carbon number. "
                    + "Name the member as in C12 or methyl laurate.",
                place: place
            );
        return new Peak
        {
            TimeMin = time,
            Name = name,
            Carbon = carbon,
            AssignedIndex = index,
        };
    }

    private static double? IndexIn(Match line) => Numbers.Printed(line.Groups["index"].Value);

    // Other compounds than alkanes, such as esters, have assigned indices, and their names say which members they are.
    private static int? CarbonOf(double? index, string? name)
    {
        var carbon = index / 100;
        if (carbon is >= 1 and <= MaxCarbon && double.IsInteger(carbon.Value))
            return (int)carbon;
        return HomologueLabels.CarbonOf(name);
    }

    [GeneratedRegex(
        @"^(?<time>[0-9]+([.,][0-9]+)?)\s+(?<index>[0-9]+([.,][0-9]+)?)(\s+-?[0-9]+([.,][0-9]+)?){2}(\s+(?<name>.*))?$"
    )]
    private static partial Regex Line();
}
