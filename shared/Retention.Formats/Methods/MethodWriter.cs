using System.Collections;
using System.Globalization;
using System.Text;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.Profiles;
using Retention.Science.Specifications;

namespace Retention.Formats.Methods;

/// <summary>
/// Writes a method as YAML in which every key is explained. Keys that are not set stand as comments, with an example.
/// </summary>
internal static class MethodWriter
{
    private const string Heading = """
        # A method for Retention Platform. Use it with: retention analyze FILE --method THIS-FILE
        # Lines that start with ## explain. To set a key, remove the # before it and give it your value.
        # Times are in minutes. A flag on the command line overrides this file.

        """;

    private static readonly Dictionary<string, string> Examples = new()
    {
        ["readAs"] = "[{heading: Resp., meaning: area}, {heading: Index, meaning: ignore}]",
        ["phase"] = "DB-5",
        ["temperatureC"] = "25",
        ["voltageKV"] = "20",
        ["carrier"] = "{gas: helium, flowMlMin: 1.0, outlet: vacuum}",
        ["oven"] = "{startC: 40, holdMin: 2, ramps: [{rateKPerMin: 5, toC: 300, holdMin: 10}]}",
        ["ramps"] = "[{rateKPerMin: 5, toC: 300, holdMin: 10}]",
        ["firstCarbon"] = "8",
        ["ignore"] = "[{fromMin: 0, toMin: 2.5}]",
        ["edits"] = "[{kind: remove, timeMin: 4.2}]",
        ["anchor"] = "{carbon: 13, timeMin: 2.74}",
        ["members"] = "[{carbon: 8, index: 800}, {carbon: 10, index: 1000}, {carbon: 14, index: 1400}]",
        ["flowWindow"] = "{fromMin: 3, toMin: 4}",
        ["markers"] = "[{value: 10, timeMin: 12.4}, {value: 100, timeMin: 21.9}]",
        ["compounds"] = "[{name: limonene, index: 1029}, {name: caffeine, timeMin: 4.2}]",
        ["analytes"] = "[{name: limonene, levels: [10, 50, 100]}]",
        ["profile"] = "{basis: main-peak, mainPeak: caffeine, reportingThresholdPercent: 0.05, decimals: 2}",
        ["specification"] = "{limits: [{name: limonene, measure: area-percent, least: 56, most: 78}]}",
        ["peaks"] = "[{name: limonene, leastResolution: 1.5, leastTailing: 0.8, mostTailing: 1.8, leastPlates: 2000}]",
    };

    public static string Write(Method method)
    {
        var text = new StringBuilder(Heading);
        Append(text, method, new Method(), method.Technique, "");
        return text.ToString();
    }

    /// <summary>
    /// Whether a setting is worth showing: the technique can use it, or it differs from the default all the same.
    /// </summary>
    public static bool Matters(Setting setting, object owner, object usual, Technique technique) =>
        Applies(setting, technique) || Flow(setting.ValueIn(owner)) != Flow(setting.ValueIn(usual));

    private static void Append(StringBuilder text, object owner, object usual, Technique technique, string indent)
    {
        foreach (var setting in Setting.Of(owner.GetType()))
        {
            var value = setting.ValueIn(owner);
            if (!Matters(setting, owner, usual, technique))
                continue;
            var choices = setting.Type.IsEnum
                ? $"{indent}## One of: {string.Join(", ", Setting.Choices(setting.Type))}.\n"
                : "";
            text.Append(indent.Length == 0 ? "\n" : "")
                .Append(indent)
                .Append("## ")
                .Append(setting.Description)
                .Append('\n')
                .Append(choices)
                .Append(indent);
            var items = value is IEnumerable list and not string ? list.Cast<object>().ToList() : null;
            if (setting.IsSection || value is Carrier or OvenProgramme or ProfileSettings or SpecificationSettings)
                Append(
                    text.Append(setting.Key).Append(":\n"),
                    value!,
                    setting.ValueIn(usual) ?? value!,
                    technique,
                    indent + "  "
                );
            else if (value is null || items is [])
                text.Append($"# {setting.Key}: {ExampleOf(setting, owner)}".TrimEnd()).Append('\n');
            else if (items is not null)
                text.Append(setting.Key)
                    .Append(":\n")
                    .AppendJoin("", items.Select(item => $"{indent}  - {Flow(item)}\n"));
            else
                text.Append(setting.Key).Append(": ").Append(Flow(value)).Append('\n');
        }
    }

    private static string? ExampleOf(Setting setting, object owner) =>
        owner is ProfileSettings && setting.Key == "compounds"
            ? "[{name: linalyl acetate, relativeResponse: 0.9, group: esters}]"
            : Examples.GetValueOrDefault(setting.Key);

    private static bool Applies(Setting setting, Technique technique) =>
        setting.Key switch
        {
            "electrophoresis" or "voltageKV" => technique is Technique.Cze or Technique.Mekc,
            "column" when setting.IsSection => technique is not (Technique.Cze or Technique.Mekc),
            "surfactantMM"
            or "micelleTimeMin"
            or "micelleUncertaintyMin"
            or "micelleMarkerMin"
            or "micelleStopPercent" => technique == Technique.Mekc,
            "programme" => technique is Technique.GcProgrammed or Technique.LcGradient,
            "carrier" or "oven" or "lengthM" or "diameterMm" or "filmUm" => technique
                is Technique.GcProgrammed
                    or Technique.GcIsothermal,
            "heatingRateKPerMin" => technique == Technique.GcProgrammed,
            "mode" or "markers" or "sizeUnit" or "charge" or "viscosityMPaS" or "mobilityUncertainty" => technique
                == Technique.Cze,
            "series"
            or "firstCarbon"
            or "anchor"
            or "lastCarbon"
            or "carbonStep"
            or "members"
            or "spiked"
            or "model"
            or "indexUncertainty"
            or "libraryScale" => technique != Technique.Cze,
            _ => true,
        };

    private static string Flow(object? value) =>
        value switch
        {
            null => "null",
            string words => Quote(words),
            bool yes => yes ? "true" : "false",
            Enum choice => ResultJson.Spell(choice),
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            IEnumerable list => $"[{string.Join(", ", list.Cast<object>().Select(Flow))}]",
            _ => "{"
                + string.Join(
                    ", ",
                    Setting
                        .Of(value.GetType())
                        .Where(setting => setting.ValueIn(value) is not null)
                        .Select(setting => $"{setting.Key}: {Flow(setting.ValueIn(value))}")
                )
                + "}",
        };

    private static string Quote(string words)
    {
        if (
            words is [var first, .., not ' '] and not "null"
            && char.IsAsciiLetter(first)
            && words.All(c => char.IsAsciiLetterOrDigit(c) || " -/.".Contains(c))
        )
            return words;
        static string Escape(char c)
        {
            if (c is '"' or '\\')
                return $"\\{c}";
            if (char.IsControl(c) || c is '\u2028' or '\u2029' or '\uFEFF' or >= '\uFFFE')
                return $"\\u{(int)c:X4}";
            return $"{c}";
        }
        return $"\"{string.Concat(words.Select(Escape))}\"";
    }
}
