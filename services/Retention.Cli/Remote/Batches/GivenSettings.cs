using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Cli.Remote.Batches;

/// <summary>
/// Finds out which settings some flags set. A flag may give a setting its default, or set several, so the flags are
/// laid over two methods that agree in nothing: a setting that either loses is one that they set.
/// </summary>
internal static class GivenSettings
{
    /// <summary>The settings' new values, by their paths in a method file.</summary>
    public static Dictionary<string, JsonElement> Of(Func<Method, Method> overlay)
    {
        var usual = new Method();
        var contrary = (Method)Contrary(new Method());
        return Changed("", usual, overlay(usual), contrary, overlay(contrary))
            .ToDictionary(
                setting => setting.Path,
                setting => JsonSerializer.SerializeToElement(setting.Value, ResultJson.Options)
            );
    }

    private static IEnumerable<(string Path, object? Value)> Changed(
        string prefix,
        object usual,
        object usualAfter,
        object contrary,
        object contraryAfter
    ) =>
        Settings(usual)
            .SelectMany(setting =>
            {
                var path = prefix + JsonNamingPolicy.CamelCase.ConvertName(setting.Name);
                var before = setting.GetValue(usual);
                var after = setting.GetValue(usualAfter);
                var otherBefore = setting.GetValue(contrary);
                var otherAfter = setting.GetValue(contraryAfter);
                if (IsSection(before))
                    return Changed($"{path}.", before!, after!, otherBefore!, otherAfter!);
                var isUntouched = Equals(before, after) && Equals(otherBefore, otherAfter);
                return isUntouched ? [] : [(path, after)];
            });

    private static object Contrary(object section)
    {
        foreach (var setting in Settings(section))
        {
            var value = setting.GetValue(section);
            var type = Nullable.GetUnderlyingType(setting.PropertyType) ?? setting.PropertyType;
            setting.SetValue(
                section,
                value switch
                {
                    _ when IsSection(value) => Contrary(Activator.CreateInstance(type)!),
                    null => type == typeof(string) ? "" : RuntimeHelpers.GetUninitializedObject(type),
                    bool truth => !truth,
                    Enum => Enum.ToObject(type, -1),
                    ValueType => Convert.ChangeType(-1, type, null),
                    _ => null,
                }
            );
        }
        return section;
    }

    private static bool IsSection(object? value) => value is not (null or ValueType or IEnumerable);

    private static IEnumerable<PropertyInfo> Settings(object section) =>
        section.GetType().GetProperties().Where(property => property.CanWrite);
}
