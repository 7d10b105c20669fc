using System.Text.RegularExpressions;
using Retention.Formats;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Studies;

namespace Retention.Gateway.Pages;

/// <summary>The meanings that a form gives to a table's columns, as <c>--read-as</c> does.</summary>
internal static partial class TableChoices
{
    public const string Field = "readAs";

    /// <summary>The meanings that are offered for a use of a table.</summary>
    public static string[] Meanings(string use)
    {
        string[] meanings = use switch
        {
            "run" =>
            [
                "time",
                "time (min)",
                "time (s)",
                "signal",
                "name",
                "area",
                "height",
                "carbon",
                "index",
                "sample",
            ],
            "sequence" => ["file", "role", "sample", "level", "amount", "dilution", "multiplier", "istd_amount"],
            "library" => ["name", "index", "mobility", "phase", "scale", "cas", "source", "uncertainty"],
            _ => ["compound", "phase", "group", .. StudyKind.Named(use).Reads.SelectMany(HeadingsOf)],
        };
        return [.. meanings, ColumnMeaning.Ignore];
    }

    /// <summary>How a column is named: by its heading, or by its position where that is missing or repeated.</summary>
    public static string Key(ColumnReading column, FileReading reading)
    {
        var isUnique =
            column.Heading.Length > 0 && reading.Columns.Count(other => other.Heading == column.Heading) == 1;
        return isUnique ? column.Heading : $"{column.Position}";
    }

    public static ColumnMeaning[] In(FormValues form) =>
        [.. form.List(Field).Select(ColumnMeaning.Parse).OfType<ColumnMeaning>().DistinctBy(one => one.Heading)];

    /// <summary>The method with the form's meanings in place of its own for the same columns.</summary>
    public static Method Over(Method method, FormValues form) =>
        method with
        {
            ReadAs = [.. In(form).UnionBy(method.ReadAs, one => one.Heading)],
        };

    /// <summary>A file that the form must hold, with the form's meanings.</summary>
    public static async Task<SourceFile> TableAsync(this PageBase page, string name) =>
        await page.FileAsync(name) with
        {
            ReadAs = In(page.Form),
        };

    /// <summary>A message whose advice names the page's control and not the command line's option.</summary>
    public static string Message(string text) => Option().Replace(text, "'$1' the meaning $2");

    private static string[] HeadingsOf(Quantity quantity) =>
        quantity == Quantity.Temperature ? ["temperature_c", quantity.Name] : [quantity.Name];

    [GeneratedRegex("--read-as \"([^\"]*)=([^\"]*)\"")]
    private static partial Regex Option();
}
