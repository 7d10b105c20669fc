using Microsoft.AspNetCore.Mvc;

namespace Retention.Gateway.Pages;

/// <summary>Lets a page take a method with thousands of compounds, each of which has several fields.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TakesSettingsAttribute : RequestFormLimitsAttribute
{
    private const int MaxFields = 60_000;

    public TakesSettingsAttribute() => ValueCountLimit = MaxFields;
}
