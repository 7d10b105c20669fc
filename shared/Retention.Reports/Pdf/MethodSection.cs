using System.Collections;
using System.Globalization;
using Retention.Formats.Methods;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.Profiles;
using Retention.Science.Specifications;

namespace Retention.Reports.Pdf;

/// <summary>
/// A method in words: every setting that has a value, defaults too, with a row for each item of a list.
/// </summary>
internal static class MethodSection
{
    public static void Method(this Pages pages, Method method)
    {
        pages.Heading("Method");
        pages.Table(
            [.. Rows(method, new Method(), "", method.Technique)],
            new Field<Row>("Setting", row => row.Label),
            new("Value", row => row.Value)
        );
    }

    private static IEnumerable<Row> Rows(object owner, object usual, string path, Technique technique) =>
        Setting
            .Of(owner.GetType())
            .Where(setting => MethodWriter.Matters(setting, owner, usual, technique))
            .SelectMany(setting =>
                setting.ValueIn(owner) switch
                {
                    null => [],
                    var section when setting.IsSection || section is ProfileSettings or SpecificationSettings => Rows(
                        section,
                        setting.ValueIn(usual) ?? section,
                        $"{setting.Key}.",
                        technique
                    ),
                    IEnumerable<object> items => items.Select(
                        (item, i) => new Row(i == 0 ? FieldLabel.Of(path + setting.Key) : "", Spell(item))
                    ),
                    var value => [new Row(FieldLabel.Of(path + setting.Key), Spell(value))],
                }
            );

    private static string Spell(object value) =>
        value switch
        {
            string text => text,
            bool yes => yes ? "Yes" : "No",
            Enum choice => ChoiceLabel.Of(choice),
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            IEnumerable list => string.Join(" / ", list.Cast<object>().Select(Spell)),
            _ => string.Join(
                ", ",
                from setting in Setting.Of(value.GetType())
                let text = setting.ValueIn(value) is { } inner ? Spell(inner) : ""
                where text.Length > 0
                select setting.Key is "name" or "kind" or "measure" ? text : FieldLabel.Beside(setting.Key, text)
            ),
        };

    private sealed record Row(string Label, string Value);
}
